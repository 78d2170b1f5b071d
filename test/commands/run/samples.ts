// A small project for each test framework, for recipes.test.ts. Each has three tests. A test appends its name to the
// file $LOG and covers one function of its own, and the test "two" fails while $BROKEN is set.
//
// `probe` is a shell command that succeeds if the framework is installed. `names` are the jobs that the recipe should
// find. `failure` matches how the last lines name the broken test. `merged` matches the output of merging the runners' reports.
const WORDS = ['one', 'three', 'two'];

const filesOf = (pathOf, textOf) => Object.fromEntries(WORDS.map((word) => [pathOf(word), textOf(word)]));
const linesOf = (lineOf) => WORDS.map(lineOf).join('\n');

const javaScriptTest = (word) => `test('works', () => {
  appendFileSync(process.env.LOG, ${word}() + '\\n');
  expect(Boolean(process.env.BROKEN) && ${word}() === 'two').toBe(false);
});`;

export const SAMPLES = {
  pytest: {
    probe: 'pytest --version && python3 -c "import pytest_cov"',
    // The recipe runs in a subfolder of pytest's root folder.
    folder: 'app',
    names: WORDS.map((word) => `app/tests/test_${word}.py`),
    files: {
      'pytest.ini': '[pytest]\npythonpath = app\naddopts = -v',
      'app/words.py': linesOf((word) => `def ${word}():\n    return "${word}"`),
      ...filesOf(
        (word) => `app/tests/test_${word}.py`,
        (word) => `import os, words
def test_works():
    with open(os.environ["LOG"], "a") as log: log.write(words.${word}() + "\\n")
    assert not (words.${word}() == "two" and os.environ.get("BROKEN"))`,
      ),
    },
    failure: /lastcall: +app.tests.test_two.py::test_works: AssertionError: assert not/,
    merged: /words.py +6 +0 +100%/,
  },
  Vitest: {
    probe: 'true',
    names: WORDS.map((word) => `test/${word}.test.mjs`),
    files: {
      'vitest.config.mjs': `export default { cacheDir: '.cache', test: { projects: [{ test: { name: 'unit', globals: true } }] } };`,
      'words.mjs': linesOf((word) => `export const ${word} = () => '${word}';`),
      ...filesOf(
        (word) => `test/${word}.test.mjs`,
        (word) =>
          `import { appendFileSync } from 'node:fs';\nimport { ${word} } from '../words.mjs';\n${javaScriptTest(word)}`,
      ),
    },
    failure: /lastcall: .*two.test.mjs::works: expected true to be false/,
    merged: /(?=.*one\.test)(?=.*two\.test)(?=.*three\.test)/s,
  },
  Jest: {
    // Jest is too large to be a dependency, so .ci/run installs it elsewhere and sets this variable.
    modules: process.env.JEST_NODE_MODULES,
    probe:
      'test -e "$JEST_NODE_MODULES/.bin/jest" && test -e "$JEST_NODE_MODULES/.bin/istanbul-merge" && test -e "$JEST_NODE_MODULES/.bin/nyc"',
    names: WORDS.map((word) => `test/${word}.test.js`),
    files: {
      'package.json':
        '{ "jest": { "cacheDirectory": ".cache", "coverageThreshold": { "global": { "functions": 90 } } } }',
      'words.js': linesOf((word) => `exports.${word} = () => '${word}';`),
      ...filesOf(
        (word) => `test/${word}.test.js`,
        (word) =>
          `const { appendFileSync } = require('node:fs');\nconst { ${word} } = require('../words.js');\n${javaScriptTest(word)}`,
      ),
    },
    failure: /lastcall: .*two.test.js::works: .*Expected: false/,
    merged: /words.js( +\| +100){4}/,
  },
  RSpec: {
    probe: 'rspec --version && ruby -r rspec/core -r rspec_junit_formatter -r simplecov -e 0',
    names: WORDS.map((word) => `spec/${word}_spec.rb`),
    files: {
      '.rspec': '--require helper',
      'spec/helper.rb':
        'require "simplecov"\nSimpleCov.coverage_dir ENV["COVERAGE_DIR"]\nSimpleCov.start { add_filter "spec" }\nrequire "words"',
      'lib/words.rb': linesOf((word) => `def ${word}\n  "${word}"\nend`),
      ...filesOf(
        (word) => `spec/${word}_spec.rb`,
        (word) => `RSpec.describe("${word}") { it "works" do
  File.write(ENV["LOG"], ${word} + "\\n", mode: "a")
  expect(ENV["BROKEN"] && ${word} == "two").to be_falsey
end }`,
      ),
    },
    failure: /lastcall: .*two_spec.rb\[1:1\]: expected: falsey value/,
    merged: /6 \/ 6 .*100/,
  },
  Go: {
    probe: 'go version',
    names: WORDS.map((word) => `words/${word}`),
    files: {
      'go.mod': 'module words\ngo 1.19',
      ...filesOf(
        (word) => `${word}/word.go`,
        (word) => `package ${word}\nfunc Word() string { return "${word}" }`,
      ),
      ...filesOf(
        (word) => `${word}/word_test.go`,
        (word) => `package ${word}
import ("os"; "testing")
func TestWorks(t *testing.T) {
  log, _ := os.OpenFile(os.Getenv("LOG"), os.O_APPEND|os.O_WRONLY, 0)
  log.WriteString(Word() + "\\n")
  if Word() == "two" && os.Getenv("BROKEN") != "" { t.Error("is broken") }
}`,
      ),
    },
    failure: /lastcall: +words\/two::TestWorks: .*is broken/,
    merged: /one.*100.*three.*100.*two.*100.*total.*100/s,
  },
};
