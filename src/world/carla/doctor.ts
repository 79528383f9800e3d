import { InputError, SystemFailure } from "../../base/errors.js";
import { didYouMean } from "../../base/nearest.js";
import { matchChoice, printable, quoted } from "../../base/text.js";
import { findMap, loadMap } from "../../opendrive/load.js";
import { BridgeClient, type BridgeOptions, Refusal } from "./bridge-client.js";
import { PROTOCOL_VERSION } from "./protocol.js";

export interface Finding {
  readonly name: string;
  /** Null for a check that could not be made, because an earlier one failed. */
  readonly passed: boolean | null;
  /** What was found and, after a failure, what to do. */
  readonly detail: string;
}

const CHECKS = ["bridge", "server", "versions", "map"];
const SUPPORTED_VERSIONS = ["0.9.15", "0.9.16"];
const ADVICE: Record<string, string> = {
  unreachable: "Start CARLA, or restart the bridge with the right --carla-host and --carla-port.",
  busy: "Wait for that run to end, or start another server and bridge.",
  mismatch: "Run a server of the client's version, or `pip install carla==<the server's>` in the bridge's environment.",
  simulator: "Restart the server, and look at the bridge's log.",
};

/** Checks what a run on that map would need. It changes nothing on the server. */
export async function diagnose(options: BridgeOptions, map: string): Promise<Finding[]> {
  const bridge = new BridgeClient(options);
  const findings: Finding[] = [];
  const note = (passed: boolean | null, detail: string): void => {
    findings.push({ name: CHECKS[findings.length]!, passed, detail });
  };
  let towns: string[] | undefined;
  try {
    const ping = await bridge.request("ping", {});
    note(true, printable(`lanecraft-bridge ${ping.bridge} at ${options.endpoint}, protocol ${PROTOCOL_VERSION}`));
    const answers = `CARLA answers at ${printable(ping.server)}`;
    const { version, maps } = await bridge.request("status", {}).catch((error) => {
      if (error instanceof Refusal && error.code === "mismatch") note(true, answers);
      throw error;
    });
    towns = maps;
    note(true, answers);
    const supported = SUPPORTED_VERSIONS.some((known) => version.startsWith(known));
    const advice = supported ? "" : `. Use ${SUPPORTED_VERSIONS.join(" or ")}, for which the bridge is written.`;
    note(supported, `client and server are both ${printable(version)}${advice}`);
  } catch (error) {
    if (!(error instanceof SystemFailure)) throw error;
    const advice = error instanceof Refusal ? ADVICE[error.code] : undefined;
    note(false, advice ? `${error.message}. ${advice}` : error.message);
  } finally {
    await bridge.close();
  }
  while (findings.length < CHECKS.length - 1) note(null, "not checked");
  note(...checkMap(map, towns));
  return findings;
}

function checkMap(map: string, towns: readonly string[] | undefined): [passed: boolean | null, detail: string] {
  const town = matchChoice(map, towns ?? []);
  if (!findMap(map) && town) return [true, `${printable(town)} will be fetched from the server`];
  if (!findMap(map) && !towns) return [null, `${quoted(map)} is in no file here, and the server could not be asked`];
  try {
    const { name, path } = loadMap(map);
    const known = matchChoice(name, towns ?? []);
    const use = known ? "the server has a town of that name" : "the server will build its roads from the file";
    return [true, `${printable(path!)} reads${towns ? `, and ${use}` : ""}`];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (findMap(map)) return [false, error.message];
    const offer = `The server has: ${printable(towns!.join(", ")) || "no towns"}. ${didYouMean(map, towns!)}`;
    return [false, `${error.message}\n${offer.trimEnd()}`];
  }
}
