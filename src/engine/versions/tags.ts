import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import type { Waiting } from '../lock.ts';
import { DOTTED_NAME } from '../names.ts';
import type { Project } from '../project.ts';
import { VERSION_ID } from './checksums.ts';
import { Records } from './records.ts';
import { resolveReference } from './reference.ts';

export interface TagOptions extends Waiting {
  /** Move the tag if another version has it. */
  readonly force?: boolean;
  readonly delete?: boolean;
}

/** Gives a version a name, or takes the name away. Answers with the version's label. */
export async function tagVersion(
  project: Project,
  reference: string,
  tag: string,
  options: TagOptions,
): Promise<string> {
  if (!DOTTED_NAME.test(tag) || tag === 'latest' || tag === 'previous' || VERSION_ID.test(tag)) {
    throw new UsageError(
      `"${tag}" cannot be a tag. Use letters, digits, ".", "-" and "_", and not latest, ` +
        `previous or a version's id.`,
    );
  }
  const records = new Records(project);
  await resolveReference(project, records, reference);
  return records.exclusively('tag', options, async () => {
    // Again under the lock, where no gc can take the version away.
    const { home, label } = await resolveReference(project, records, reference);
    if (!home)
      throw new UsageError(`${label} is not below ${project.out}, so it cannot be tagged.`);
    const tags = new Map(Object.entries(records.of(home.pipeline).tags));
    const holder = tags.get(tag);
    if (options.delete && !holder)
      throw new UsageError(`${home.pipeline} has no tag "${tag}". ${didYouMean(tag, tags.keys())}`);
    if (!options.delete && holder && holder !== home.id && !options.force) {
      throw new UsageError(
        `"${tag}" already names ${home.pipeline}@${holder}. Move it with --force.`,
      );
    }
    if (options.delete) tags.delete(tag);
    else tags.set(tag, home.id);
    records.update(home.pipeline, { tags: Object.fromEntries(tags) });
    return options.delete ? `${home.pipeline}@${holder}` : label;
  });
}
