// The scripts with which release 1.2 told users to list their tests and call their framework. They must keep working.
export const LIST_RECIPES = {
  pytest: String.raw`pytest --rootdir=. --collect-only --verbosity=-2 | sed -n '1,/^$/s/: [0-9]*$//p' > tests.txt
node lastcall.mjs run --only tests.txt --shard "$SHARD" --suite pytest --report 'reports/{lease}.xml' -- \
  env 'COVERAGE_FILE=reports/{lease}.cov' pytest reports --rootdir=. '--junitxml=reports/{lease}.xml' \
  --cov=. --cov-report= --cov-fail-under=0`,
  Vitest: String.raw`npx vitest list --filesOnly > tests.txt
node lastcall.mjs run --only tests.txt --shard "$SHARD" --suite vitest --report 'reports/{lease}.xml' -- \
  npx vitest run --reporter=default --reporter=junit '--outputFile.junit=reports/{lease}.xml' \
  --reporter=blob '--outputFile.blob=reports/blobs/{lease}.json'`,
  RSpec: String.raw`ruby -r rspec/core -e '$0 = "rspec"
  RSpec::Core::ConfigurationOptions.new([]).configure(RSpec.configuration)
  File.write "tests.txt", RSpec.configuration.files_to_run.map { |file| file.delete_prefix("#{Dir.pwd}/") }.join("\n")
  exit! 0'
node lastcall.mjs run --only tests.txt --shard "$SHARD" --suite rspec --report 'reports/{lease}.json' -- \
  env 'COVERAGE_DIR=reports/{lease}' rspec --format progress --format json --out 'reports/{lease}.json' \
  --format RspecJunitFormatter --out 'reports/{lease}.xml'`,
};
