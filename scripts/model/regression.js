const STEPS = 80;
const LEARNING_RATE = 0.15;
/** The L2 penalty. */
const PENALTY = 4;

/**
 * A logistic regression by Adam over the whole set, so that the same examples always give the same weights.
 * An example is `{ features, factor, isPositive, importance }`. Features outside the vocabulary are ignored.
 */
export function fit(examples, vocabulary) {
  const indexOf = new Map(vocabulary.map((feature, index) => [feature, index]));
  const rows = examples.map(({ features }) => features.flatMap((feature) => indexOf.get(feature) ?? []));
  const bias = vocabulary.length;
  const [weights, mean, variance] = [0, 1, 2].map(() => new Float64Array(bias + 1));
  for (let step = 1; step <= STEPS; step++) {
    const gradient = weights.map((weight, index) => (index === bias ? 0 : PENALTY * weight));
    examples.forEach(({ factor, isPositive, importance }, row) => {
      let sum = 0;
      for (const index of rows[row]) sum += weights[index];
      const error = importance * (1 / (1 + Math.exp(-weights[bias] - sum * factor)) - Number(isPositive));
      for (const index of rows[row]) gradient[index] += error * factor;
      gradient[bias] += error;
    });
    const rate = LEARNING_RATE * (1 - step / (STEPS + 5));
    gradient.forEach((slope, index) => {
      mean[index] = 0.8 * mean[index] + 0.2 * slope;
      variance[index] = 0.99 * variance[index] + 0.01 * slope ** 2;
      const spread = Math.sqrt(variance[index] / (1 - 0.99 ** step)) + 1e-8;
      weights[index] -= (rate * mean[index]) / (1 - 0.8 ** step) / spread;
    });
  }
  return { bias: weights[bias], weights: new Map(vocabulary.map((feature, index) => [feature, weights[index]])) };
}

export const logOdds = ({ bias, weights }, { features, factor }) =>
  bias + factor * features.reduce((sum, feature) => sum + (weights.get(feature) ?? 0), 0);
