// Validating on every model can take longer than the five seconds that vitest allows.
export default { test: { testTimeout: 120_000 } };
