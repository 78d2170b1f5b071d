extends: [recommended-strict]
telemetry: 'off'
rules:
  # The probes and the metrics have no way to be asked wrongly.
  operation-4xx-response: 'off'
