# .gitlab-ci.yml: Vitest on four runners that share a queue. See docs/ci.md.
# Set LASTCALL_URL and LASTCALL_API_KEY in the project's CI/CD variables.
default:
  image: node:24
  before_script:
    - npm ci

test:
  # With parallel:matrix, give each leg its own --suite, and write its --shard.
  # Legs that share a suite share one run of the tests, and each test runs on only one of them.
  parallel: 4
  script:
    - curl -fsSL --retry 5 "$LASTCALL_URL/lastcall.mjs" -o lastcall.mjs
    - test -s lastcall.mjs
    # GitLab shows only the report of a job's latest attempt, so a rerun runs every test.
    # With exec, the signal that cancels the job reaches lastcall, which hands its jobs back. It must be the last step.
    - >
      exec node lastcall.mjs run --suite vitest --rerun-all --
      npx vitest run --reporter=default --reporter=junit '--outputFile.junit=reports/{lease}.xml'
  artifacts:
    when: always
    reports:
      junit: reports/*.xml # GitLab merges those of all runners
