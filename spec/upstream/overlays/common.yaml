overlay: 1.0.0
info:
  title: Corrections to the shared definitions
  version: 1.0.0
extends: "common/definitions.json"
actions:
  - target: $.definitions.ErrorResponseDetails.required
    description: Recorded entries of moreDetails can lack both errorCode and message.
    remove: true
  - target: $.definitions.SensitivityLabel.required
    description: A label was recorded without its id.
    remove: true
  - target: $.definitions.UserPrincipal.properties.userDetails
    description: The reference pages call this inline object UserDetails.
    update: { title: UserDetails }
  - target: $.definitions.GroupPrincipal.properties.groupDetails
    description: The reference pages call this inline object GroupDetails.
    update: { title: GroupDetails }
  - target: $.definitions.ServicePrincipalPrincipal.properties.servicePrincipalDetails
    description: The reference pages call this inline object ServicePrincipalDetails.
    update: { title: ServicePrincipalDetails }
  - target: $.definitions.ServicePrincipalProfilePrincipal.properties.servicePrincipalProfileDetails
    description: The reference pages call this inline object ServicePrincipalProfileDetails.
    update: { title: ServicePrincipalProfileDetails }
