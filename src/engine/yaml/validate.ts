import type { z } from 'zod';
import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import type { Locate } from './yaml-file.ts';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list',
  tuple: 'a list',
  object: 'a mapping',
  record: 'a mapping',
  string: 'text',
  int: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    const known = Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {});
    return issue.keys
      .map((key) => `"${key}" is not known here. ${didYouMean(key, known)}`)
      .join(' ');
  }
  if (issue.code === 'invalid_value' && issue.input !== undefined) {
    const word = String(issue.input);
    return `"${word}" is not allowed. ${didYouMean(word, issue.values.map(String))}`;
  }
  if (issue.code === 'invalid_key') return issue.issues[0]?.message;
  if (issue.input === undefined) return 'this is required.';
  if (issue.code === 'invalid_type') {
    return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${JSON.stringify(issue.input)?.slice(0, 60)}.`;
  }
  return undefined;
}

/** Of the forms that a value may take, the faults of the one that it comes nearest to. */
function nearest(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [issue];
  const ofRightType = issue.errors.filter(
    (faults) => !faults.some(({ code, path }) => code === 'invalid_type' && path.length === 0),
  );
  const [faults = []] = (ofRightType.length > 0 ? ofRightType : issue.errors).toSorted(
    (a, b) => a.length - b.length,
  );
  return faults.flatMap((fault) => nearest({ ...fault, path: [...issue.path, ...fault.path] }));
}

/** Parses a value from a YAML file, or throws every fault with its file and line. */
export function validate<Type extends z.ZodType>(
  type: Type,
  value: unknown,
  locate: Locate,
  subject: string,
): z.output<Type> {
  const result = type.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const faults = result.error.issues.flatMap(nearest).map((issue) => {
    const at =
      issue.code === 'unrecognized_keys' ? [...issue.path, ...issue.keys.slice(0, 1)] : issue.path;
    return `${locate(at)}: ${[subject, issue.path.join('.')].filter(Boolean).join(', ')}: ${issue.message}`;
  });
  throw new UsageError(faults.join('\n'));
}
