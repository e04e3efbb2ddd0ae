import type { z } from 'zod';
import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import type { Locate, Path } from './yaml-file.ts';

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
    const expected = TYPE_NAMES[issue.expected] ?? issue.expected;
    return `expected ${expected}, not ${JSON.stringify(issue.input)?.slice(0, 60)}.`;
  }
  return undefined;
}

/** Of the forms that a value may take, the issues of the one that it comes nearest to. */
function nearest(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union' || !issue.errors?.length) return [issue];
  const ofRightType = issue.errors.filter(
    (issues) => !issues.some(({ code, path }) => code === 'invalid_type' && path.length === 0),
  );
  const candidates = ofRightType.length > 0 ? ofRightType : issue.errors;
  const [fewest = []] = candidates.toSorted((a, b) => a.length - b.length);
  return fewest.flatMap((inner) => nearest({ ...inner, path: [...issue.path, ...inner.path] }));
}

export interface Problem {
  readonly path: Path;
  /** A key below `path` that is not allowed there. */
  readonly unknownKey?: string;
  readonly message: string;
}

export function parse<Type extends z.ZodType>(
  type: Type,
  value: unknown,
): { value: z.output<Type> } | { problems: Problem[] } {
  const result = type.safeParse(value, { error: explain });
  if (result.success) return { value: result.data };
  const problems = result.error.issues.flatMap(nearest).map((issue) => ({
    path: issue.path,
    unknownKey: issue.code === 'unrecognized_keys' ? issue.keys[0] : undefined,
    message: issue.message,
  }));
  return { problems };
}

/** One error that lists the problems, each with its file and line. */
export function errorOf(problems: readonly Problem[], locate: Locate, subject: string): UsageError {
  const lines = problems.map(({ path, unknownKey, message }) => {
    const place = locate(unknownKey === undefined ? path : [...path, unknownKey]);
    const what = [subject, path.join('.')].filter(Boolean).join(', ');
    return `${place}: ${what}: ${message}`;
  });
  return new UsageError(lines.join('\n'));
}

/** Parses a value from a YAML file, or throws every problem with its file and line. */
export function validate<Type extends z.ZodType>(
  type: Type,
  value: unknown,
  locate: Locate,
  subject: string,
): z.output<Type> {
  const parsed = parse(type, value);
  if ('problems' in parsed) throw errorOf(parsed.problems, locate, subject);
  return parsed.value;
}
