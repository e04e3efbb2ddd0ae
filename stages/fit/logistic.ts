import { singleFit } from '../../src/analysis/fits/single-fit.ts';

export default singleFit('logistic', 'Fits the logistic curve, which rises to a capacity.');
