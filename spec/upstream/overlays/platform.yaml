overlay: 1.0.0
info:
  title: Corrections to the platform's definitions
  version: 1.0.0
extends: "platform/definitions/*.json"
actions:
  - target: $.definitions['Workspace', 'WorkspaceInfo'].required[?@ == 'description']
    description: Workspaces are recorded without a description.
    remove: true
  - target: $.definitions.ConnectionCreationParameter.properties.allowedValues.items
    description: The list was recorded with a null in it.
    update: { x-nullable: true }
