import { addGroups, defineStage, GROUP_TABLES, groupsParam, PLACES, z } from '../../src/index.ts';

export default defineStage({
  summary:
    'Adds groups of your own to a table of places. Stages that take this table sum each ' +
    "group's members, as they do for the UN's regions.",
  params: z.strictObject({ groups: groupsParam }),
  inputs: { places: PLACES },
  outputs: GROUP_TABLES,
  run: ({ inputs, params, ...notes }) => addGroups(inputs, params, notes),
});
