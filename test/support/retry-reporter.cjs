// Mocha's spec reporter, which also names each test that passed only when it was tried again.
const { reporters } = require('mocha');

module.exports = class RetryReporter extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    const firstFailures = new Map();
    const lines = [];
    runner.on('retry', (test, error) => firstFailures.set(test.fullTitle(), error));
    runner.on('pass', (test) => {
      const error = firstFailures.get(test.fullTitle());
      if (error)
        lines.push(
          `  passed only on its retry: ${test.fullTitle()}\n${String(error.stack).replace(/^/gm, '    ')}`,
        );
    });
    runner.once('end', () => lines.forEach((line) => console.log(line)));
  }
};
