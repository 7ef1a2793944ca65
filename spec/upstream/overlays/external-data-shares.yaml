overlay: 1.0.0
info:
  title: Corrections to external data shares, in admin and platform
  version: 1.0.0
extends: "*/definitions/externaldatasharing.json"
actions:
  - target: $.definitions.BaseExternalDataShareRecipient.required
    description: Recipients are recorded without their tag. Such a one is kept whole, as Unknown.
    remove: true
