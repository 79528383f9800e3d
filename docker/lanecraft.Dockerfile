FROM node:22.20.0-bookworm-slim AS build
WORKDIR /opt/lanecraft
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22.20.0-bookworm-slim
WORKDIR /opt/lanecraft
COPY --from=build /opt/lanecraft/node_modules node_modules
COPY --from=build /opt/lanecraft/dist dist
COPY package.json LICENSE ./
COPY maps maps
COPY scenarios scenarios
COPY sweeps sweeps
WORKDIR /data
RUN mkdir runs && chmod 777 . runs
ENV LANECRAFT_CACHE=/data/runs/.cache
USER 1000:1000
HEALTHCHECK --interval=60s --timeout=20s CMD ["node", "/opt/lanecraft/dist/cli/main.js", "list"]
ENTRYPOINT ["node", "/opt/lanecraft/dist/cli/main.js"]
CMD ["run", "highway"]
