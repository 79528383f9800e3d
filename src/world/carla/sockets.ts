import type { Readable, Writable } from "zeromq";

/** False if the socket takes nothing now. */
export function trySend(socket: Writable, data: Buffer): Promise<boolean> {
  return socket.send(data).then(() => true, ifTimeout(false));
}

/** Undefined after the socket's timeout. */
export function tryReceive(socket: Readable): Promise<Buffer | undefined> {
  return socket.receive().then((frames) => frames.at(-1), ifTimeout(undefined));
}

function ifTimeout<T>(outcome: T): (error: NodeJS.ErrnoException) => T {
  return (error) => {
    if (error.code !== "EAGAIN") throw error;
    return outcome;
  };
}
