import { UnreachableLifeExpectancy } from '../../demography/levels.ts';
import { PopflowError } from '../../errors.ts';

/** The result of `compute`. If a life expectancy is out of reach, the error says where. */
export function ifReachable<T>(where: string, fix: string, compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof UnreachableLifeExpectancy)) throw error;
    throw new PopflowError(`For ${where}, ${error.message}. ${fix}`);
  }
}
