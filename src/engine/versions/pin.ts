import { PopflowError, UsageError } from '../../errors.ts';
import type { Waiting } from '../lock.ts';
import type { Project } from '../project.ts';
import { verifyFolder } from './checksums.ts';
import { latestVersion, setLatest } from './latest.ts';
import { Records } from './records.ts';
import { resolveReference } from './reference.ts';

export interface PinOptions extends Waiting {
  onNotice(message: string): void;
}

export interface Pin {
  readonly pipeline: string;
  readonly id: string;
}

/** Makes a version `latest`, and holds it there until the pin is released. */
export async function pinVersion(
  project: Project,
  reference: string,
  options: PinOptions,
): Promise<Pin> {
  const records = new Records(project);
  await resolveReference(project, records, reference);
  return records.exclusively('pin', options, async () => {
    // Again under the lock, where no gc can take the version away.
    const { home, label, folder } = await resolveReference(project, records, reference);
    if (!home)
      throw new UsageError(`${label} is not below ${project.out}, so it cannot be pinned.`);
    if (verifyFolder(folder).mismatches.some(({ kind }) => kind !== 'extra')) {
      throw new PopflowError(
        `${label} is not as published, so it was not pinned. ` +
          `"popflow verify ${label}" names the files.`,
      );
    }
    const { pipeline, id } = home;
    const { publications } = records.of(pipeline);
    const previous = latestVersion(project, pipeline);
    const move = { version: id, time: new Date().toISOString(), previous, byPin: true };
    records.update(pipeline, {
      pinned: id,
      publications: previous === id ? publications : [...publications, move],
    });
    await setLatest(project, pipeline, id, options.onNotice);
    return home;
  });
}

/** Lets the next run move `latest` again. */
export async function releasePin(
  project: Project,
  reference: string,
  waiting: Waiting,
): Promise<Pin> {
  const records = new Records(project);
  // By name alone if possible, so that a pin whose folder is gone can still be released.
  const pipeline = records.pipelines().includes(reference)
    ? reference
    : (await resolveReference(project, records, reference)).home?.pipeline;
  if (!pipeline) throw new UsageError(`${reference} is not a pipeline of this working folder.`);
  return records.exclusively('pin', waiting, async () => {
    const id = records.of(pipeline).pinned;
    if (!id) throw new UsageError(`${pipeline} is not pinned, so there is nothing to release.`);
    records.update(pipeline, { pinned: undefined });
    return { pipeline, id };
  });
}
