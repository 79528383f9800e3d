// These stand apart so that a run without CARLA need not load ZeroMQ.

/** Where `lanecraft-bridge` listens unless told otherwise. */
export const DEFAULT_ENDPOINT = "tcp://127.0.0.1:5555";
export const DEFAULT_TIMEOUT_SECONDS = 10;
