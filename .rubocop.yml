AllCops:
  # The plug-in runs in users' own Rubies, which may be old.
  TargetRubyVersion: 2.7
  NewCops: disable
  SuggestExtensions: false
Metrics:
  Enabled: false
Style/StringLiterals:
  EnforcedStyle: double_quotes
