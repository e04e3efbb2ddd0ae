import {
  checkTransformColumns,
  defineStage,
  runSteps,
  transformOutputs,
  transformParams,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Runs a list of Arquero verbs on the cells of a file, or on any tables. ' +
    'See [Transforming tables](transform.md).',
  params: transformParams,
  codeParams: ['steps'],
  inputs: 'any',
  outputs: {},
  outputsFor: transformOutputs,
  checkAgainstInputs: checkTransformColumns,
  readsFiles: 'optional',
  sparse: true,
  run: runSteps,
});
