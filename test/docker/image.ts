import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { ROOT } from "../support/needs.js";

/** The only absolute paths that our Dockerfiles write to. */
const OWN_PATHS = /(?<![\w.])\/(?=opt\/|data\b)/g;

/** One stage of a Dockerfile, carried out in a folder with this machine's Node and Python for its base image. */
export class Image {
  readonly env: Record<string, string> = {};
  workdir: string;
  user = "root";
  entrypoint: string[] = [];
  command: string[] = [];
  healthcheck: string[] = [];

  constructor(
    readonly base: string,
    readonly root: string,
  ) {
    this.workdir = root;
  }

  /** The text with the image's paths moved into its folder. */
  local(text: string): string {
    return text.replace(OWN_PATHS, `${this.root}/`);
  }
}

export function buildImage(dockerfile: string, folder: string): Image {
  const stages = new Map<string, Image>();
  let image!: Image;
  const lines = readFileSync(join(ROOT, dockerfile), "utf8").replaceAll("\\\n", "").split("\n");
  for (const [, instruction, rest] of lines.map((line) => /^(\w+) (.*)/.exec(line)).filter((match) => match !== null)) {
    console.log(`${dockerfile}: ${instruction} ${rest}`);
    if (instruction === "FROM") {
      const [base, , name = "last"] = rest!.split(" ");
      image = new Image(base!, join(folder, name));
      stages.set(name, image);
    } else if (instruction === "COPY") copy(rest!.split(" "), image, stages);
    else carryOut(instruction!, image.local(rest!), image);
  }
  return image;
}

function carryOut(instruction: string, text: string, image: Image): void {
  switch (instruction) {
    case "WORKDIR":
      if (!text.startsWith(image.root)) throw new Error(`${text} would be outside the scratch folder`);
      image.workdir = text;
      mkdirSync(text, { recursive: true });
      break;
    case "RUN":
      execFileSync("sh", ["-c", text], { cwd: image.workdir, env: { ...process.env, ...image.env }, stdio: "inherit" });
      break;
    case "ENV":
      Object.assign(image.env, Object.fromEntries([text.split("=")]));
      break;
    case "USER":
      image.user = text;
      break;
    case "ENTRYPOINT":
      image.entrypoint = JSON.parse(text);
      break;
    case "CMD":
      image.command = JSON.parse(text);
      break;
    case "HEALTHCHECK":
      image.healthcheck = JSON.parse(text.slice(text.indexOf("[")));
      break;
    case "EXPOSE":
      break;
    default:
      throw new Error(`${instruction} cannot be carried out without an engine`);
  }
}

function copy(words: string[], image: Image, stages: ReadonlyMap<string, Image>): void {
  const target = resolve(image.workdir, words.pop()!);
  const stage = words[0]!.startsWith("--from=") ? stages.get(words.shift()!.slice("--from=".length))! : undefined;
  for (const source of words) {
    if (stage) cpSync(stage.local(source), target, { recursive: true, verbatimSymlinks: true });
    else copyFromCheckout(source, target, target === image.workdir);
  }
}

/** Only what a fresh clone has. */
function copyFromCheckout(source: string, target: string, intoFolder: boolean): void {
  const files = execFileSync("git", ["ls-files", "-z", "--error-unmatch", source], { cwd: ROOT, encoding: "utf8" });
  for (const file of files.split("\0").filter(Boolean)) {
    cpSync(join(ROOT, file), join(target, relative(source, file) || (intoFolder ? file : "")));
  }
}
