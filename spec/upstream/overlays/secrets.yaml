overlay: 1.0.0
info:
  title: Secrets, which Debug must hide
  version: 1.0.0
extends: "*/definitions*.json"
actions:
  - target: $.definitions['BasicCredentials', 'WindowsCredentials'].properties.password
    description: A password.
    update: { format: password }
  - target: $.definitions.KeyCredentials.properties.key
    description: An account key.
    update: { format: password }
  - target: $.definitions.KeyPairCredentials.properties['privateKey', 'passphrase']
    description: A private key, and what unlocks it.
    update: { format: password }
  - target: $.definitions.ServicePrincipalCredentials.properties.servicePrincipalSecret
    description: A client secret.
    update: { format: password }
  - target: $.definitions.SharedAccessSignatureCredentials.properties.token
    description: A signature that grants access.
    update: { format: password }
  - target: $.definitions.*.properties.encryptedCredentials
    description: Encrypted for one gateway, but still a credential.
    update: { format: password }
  - target: $.definitions.AccessKeys.properties.*
    description: The keys of an event stream, and connection strings that hold them.
    update: { format: password }
  - target: $.definitions.ShortcutDatabaseCreationPayload.properties.invitationToken
    description: It grants access to the source database.
    update: { format: password }
