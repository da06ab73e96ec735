/** A broker, or the way it was named, is at fault. The message is all the user sees, and never holds a password. */
export class BrokerError extends Error {
  override name = 'BrokerError';
}
