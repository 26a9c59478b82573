import { Cancelled, Failure, InputError } from '../../engine/errors.ts';
import { Ambiguity, type Question } from '../import/table/question.ts';

/** An error as plain data, which keeps its kind when it crosses between processes. */
export interface Fault {
  kind: 'input' | 'failure' | 'cancelled';
  message: string;
  question?: Question;
}

export type Answer<T> = { value: T } | { fault: Fault };

export async function answer<T>(work: () => T | Promise<T>): Promise<Answer<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    const kind = error instanceof InputError ? 'input' : error instanceof Cancelled ? 'cancelled' : 'failure';
    const { message = String(error) } = error as Error;
    return {
      fault: {
        kind,
        message:
          kind === 'failure' && !(error instanceof Failure) ? `Tranchet failed unexpectedly: ${message}` : message,
        question: error instanceof Ambiguity ? error.question : undefined,
      },
    };
  }
}

export function unwrap<T>(given: Answer<T>): T {
  if ('value' in given) return given.value;
  throw new (given.fault.kind === 'input' ? InputError : Failure)(given.fault.message);
}
