import winston from "winston";
import { printable } from "./text.js";

const LEVELS = ["error", "warn", "info", "debug"];
const wanted = process.env.LANECRAFT_LOG?.trim().toLowerCase() ?? "";

/** Everything goes to standard error, which keeps standard output for results. */
export const log = winston.createLogger({
  level: LEVELS.includes(wanted) ? wanted : "info",
  format: winston.format.printf(({ level, message }) => {
    const lines = String(message).split("\n").map(printable);
    return `${level}: ${lines.join("\n")}`;
  }),
  transports: [new winston.transports.Console({ stderrLevels: LEVELS })],
});

const warned = new Set<string>();

/** For what every run of a sweep might say. */
export function warnOnce(message: string): void {
  if (!warned.has(message)) log.warn(message);
  warned.add(message);
}
