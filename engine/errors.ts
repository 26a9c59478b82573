/** Something the user can put right. The message names the cause and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Something outside the input went wrong, such as a full disk, and the message says what to do. */
export class Failure extends Error {
  override readonly name = 'Failure';
}

export class Cancelled extends Error {
  override readonly name = 'Cancelled';
  override readonly message = 'Cancelled.';
}

/** The result, or the refusal's message: for one row of a table whose other rows can still be reported. */
export function attempt<T>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** An amount or a count for a message: whole, with its thousands marked. */
export function inDigits(amount: number): string {
  return amount.toLocaleString('en-US', { maximumFractionDigits: 0 });
}
