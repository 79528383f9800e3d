const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;

/** The reason of an abort by a signal. */
export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: keyof typeof EXIT_CODES) {
    super(`interrupted by ${signal}`);
    this.exitCode = EXIT_CODES[signal];
  }
}

/** ms within which a second signal is an echo of the first: npm passes on a Ctrl-C that the terminal also sent. */
const ECHO = 500;

/** Aborts on SIGINT or SIGTERM, so that a command can save what it has. A second signal ends the process at once. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      first ??= performance.now();
      if (performance.now() - first > ECHO) process.exit(EXIT_CODES[signal]);
      controller.abort(new Interrupted(signal));
    });
  }
  return controller.signal;
}
