import { Redis, type RedisOptions } from "ioredis";
import { InputError, messageOf, SystemFailure } from "../../base/errors.js";
import { printable } from "../../base/text.js";

/** ms. */
const CONNECT_TIMEOUT = 10_000;
const RECONNECT_DELAY = 500;

/** The address without its password, for messages. */
export function describeQueue(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^rediss?:$/.test(parsed.protocol) || !parsed.hostname || !/^\/?\d*$/.test(parsed.pathname)) {
    throw new InputError(
      "--queue must be a Redis URL, such as redis://127.0.0.1:6379 or rediss://user:password@host/0.",
    );
  }
  return printable(`${parsed.protocol}//${parsed.host}${parsed.pathname}`);
}

/** Fails at once if the first connection does, and from then on reconnects for ever. */
export async function connect(
  url: string,
  options: Pick<RedisOptions, "maxRetriesPerRequest" | "enableOfflineQueue" | "commandTimeout">,
): Promise<Redis> {
  const address = describeQueue(url);
  const redis = new Redis(url, { ...options, lazyConnect: true, retryStrategy: () => RECONNECT_DELAY });
  let timer: NodeJS.Timeout | undefined;
  const trouble = new Promise((_, reject) => {
    // The listener stays: later errors show where commands fail, and with no listener each would be printed.
    redis.on("error", reject);
    timer = setTimeout(() => reject(new Error("it does not answer")), CONNECT_TIMEOUT);
  });
  try {
    await Promise.race([trouble, redis.connect()]);
    return redis;
  } catch (error) {
    redis.disconnect();
    const cause = messageOf(error) || (error as NodeJS.ErrnoException).code;
    throw new SystemFailure(`cannot use the queue at ${address}: ${cause}`);
  } finally {
    clearTimeout(timer);
  }
}
