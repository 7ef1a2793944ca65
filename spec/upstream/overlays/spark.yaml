overlay: 1.0.0
info:
  title: Corrections to Spark settings, in spark and environment
  version: 1.0.0
extends: "*/definitions.json"
actions:
  - target: $.definitions.DynamicExecutorAllocationProperties.required[?@ == 'minExecutors' || @ == 'maxExecutors']
    description: Both are missing in recordings where allocation is turned off.
    remove: true
