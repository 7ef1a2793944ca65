openapi: 3.0.3
info:
  title: Microsoft Fabric
  version: v1
  description: |
    It covers workspaces, and who has access to them. It is not made or endorsed by Microsoft, and
    has not been run against a live tenant.
servers:
  - url: https://api.fabric.microsoft.com/v1
security:
  - entra: []
tags:
  - name: Workspaces
    description: Workspaces, their identities, and the roles that principals hold in them.
  - name: LongRunningOperations
    description: Direct access to operations that go on after their call. A poller does this for you.

paths:
  /workspaces:
    get:
      operationId: Workspaces_ListWorkspaces
      summary: Lists the workspaces that the caller can reach.
      description: |
        ## Delegated scope

        `Workspace.Read.All` or `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      x-ms-pageable:
        nextLinkName: continuationUri
      parameters:
        - $ref: '#/components/parameters/Roles'
        - $ref: '#/components/parameters/ContinuationToken'
        - $ref: '#/components/parameters/PreferWorkspaceSpecificEndpoints'
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Workspaces' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }
    post:
      operationId: Workspaces_CreateWorkspace
      summary: Creates a workspace.
      description: |
        ## Permissions

        The tenant's settings must let the caller create workspaces. To name a capacity or a domain,
        the caller also needs the right to assign workspaces to it.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      requestBody:
        description: The name and settings of the workspace.
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/CreateWorkspaceRequest' }
      responses:
        '201':
          description: The new workspace.
          headers:
            Location: { $ref: '#/components/headers/Location' }
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Workspace' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

  /workspaces/{workspaceId}:
    parameters:
      - $ref: '#/components/parameters/WorkspaceId'
    get:
      operationId: Workspaces_GetWorkspace
      summary: Gets a workspace, in more detail than a list gives.
      description: |
        ## Permissions

        The caller needs any role in the workspace.

        ## Delegated scope

        `Workspace.Read.All` or `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      parameters:
        - $ref: '#/components/parameters/PreferWorkspaceSpecificEndpoints'
      responses:
        '200':
          description: The workspace.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/WorkspaceInfo' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }
    patch:
      operationId: Workspaces_UpdateWorkspace
      summary: Changes the name or description of a workspace.
      description: |
        ## Permissions

        The caller needs the Admin role in the workspace.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      requestBody:
        description: What to change.
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/UpdateWorkspaceRequest' }
      responses:
        '200':
          description: The workspace as it now is.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Workspace' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }
    delete:
      operationId: Workspaces_DeleteWorkspace
      summary: Deletes a workspace, and every item in it.
      description: |
        ## Permissions

        The caller needs the Admin role in the workspace.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      responses:
        '200':
          description: It is gone.
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

  /workspaces/{workspaceId}/roleAssignments:
    parameters:
      - $ref: '#/components/parameters/WorkspaceId'
    get:
      operationId: Workspaces_ListWorkspaceRoleAssignments
      summary: Lists who holds which role in a workspace.
      description: |
        ## Permissions

        The caller needs the Member role in the workspace, or a higher one.

        ## Delegated scope

        `Workspace.Read.All` or `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      x-ms-pageable:
        nextLinkName: continuationUri
      parameters:
        - $ref: '#/components/parameters/ContinuationToken'
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/WorkspaceRoleAssignments' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }
    post:
      operationId: Workspaces_AddWorkspaceRoleAssignment
      summary: Gives a user, group or service principal a role in a workspace.
      description: |
        ## Permissions

        The caller needs the Member role in the workspace, or a higher one. A member can grant
        Member and the roles below it, but not Admin.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.

        ## Limits

        At most 1,000 users and groups, guests included, can hold roles in one workspace. A group
        counts once, however many members it has.

        ## What comes back

        The principal in the answer has only its id and type, and the service corrects a type that
        was wrong. Use the assignment's own `id` from then on: it need not equal the principal's.

        ## Error codes

        - `PrincipalNotFound`: the tenant has no principal with that id.
        - `PrincipalAlreadyHasWorkspaceRolePermissions`: it holds a role already, perhaps another one.
      requestBody:
        description: Who gets which role.
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/AddWorkspaceRoleAssignmentRequest' }
      responses:
        '201':
          description: The new assignment.
          headers:
            Location: { $ref: '#/components/headers/Location' }
          content:
            application/json:
              schema: { $ref: '#/components/schemas/WorkspaceRoleAssignment' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

  /workspaces/{workspaceId}/roleAssignments/{workspaceRoleAssignmentId}:
    parameters:
      - $ref: '#/components/parameters/WorkspaceId'
      - $ref: '#/components/parameters/WorkspaceRoleAssignmentId'
    get:
      operationId: Workspaces_GetWorkspaceRoleAssignment
      summary: Gets one role assignment.
      description: |
        ## Permissions

        The caller needs the Member role in the workspace, or a higher one.

        ## Delegated scope

        `Workspace.Read.All` or `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      responses:
        '200':
          description: The assignment.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/WorkspaceRoleAssignment' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }
    patch:
      operationId: Workspaces_UpdateWorkspaceRoleAssignment
      summary: Changes the role that a principal holds.
      description: |
        ## Permissions

        The caller needs the Admin role in the workspace.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.

        ## Limits

        A workspace keeps at least one admin, so the last one cannot be given another role.
      requestBody:
        description: The new role.
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/UpdateWorkspaceRoleAssignmentRequest' }
      responses:
        '200':
          description: The assignment as it now is.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/WorkspaceRoleAssignment' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }
    delete:
      operationId: Workspaces_DeleteWorkspaceRoleAssignment
      summary: Takes a principal's role away.
      description: |
        ## Permissions

        The caller needs the Admin role in the workspace.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.

        ## Limits

        A workspace keeps at least one admin, so the last one cannot be removed.
      responses:
        '200':
          description: It is gone.
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

  /workspaces/{workspaceId}/provisionIdentity:
    parameters:
      - $ref: '#/components/parameters/WorkspaceId'
    post:
      operationId: Workspaces_ProvisionIdentity
      summary: Gives a workspace a service principal of its own.
      description: |
        ## Permissions

        The caller needs the Admin role in the workspace.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      x-ms-fabric-sdk-long-running-operation: true
      responses:
        '200':
          description: The identity.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/WorkspaceIdentity' }
        '202': { $ref: '#/components/responses/Accepted' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

  /workspaces/{workspaceId}/deprovisionIdentity:
    parameters:
      - $ref: '#/components/parameters/WorkspaceId'
    post:
      operationId: Workspaces_DeprovisionIdentity
      summary: Deletes the service principal of a workspace.
      description: |
        ## Permissions

        The caller needs the Admin role in the workspace.

        ## Delegated scope

        `Workspace.ReadWrite.All`

        ## Supported identities

        Users, service principals and managed identities.
      x-ms-fabric-sdk-long-running-operation: true
      responses:
        '200':
          description: It is gone.
        '202': { $ref: '#/components/responses/Accepted' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

  /operations/{operationId}:
    parameters:
      - $ref: '#/components/parameters/OperationId'
    get:
      operationId: LongRunningOperations_GetOperationState
      summary: Tells how far a long-running operation has come.
      description: |
        ## Permissions

        The same as for the call that started the operation.

        ## Delegated scope

        The same as for the call that started the operation.

        ## Supported identities

        Users, service principals and managed identities.
      responses:
        '200':
          description: The state, even if the operation failed.
          headers:
            Location: { $ref: '#/components/headers/Location' }
            Retry-After: { $ref: '#/components/headers/RetryAfter' }
            x-ms-operation-id: { $ref: '#/components/headers/OperationId' }
          content:
            application/json:
              schema: { $ref: '#/components/schemas/OperationState' }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

  /operations/{operationId}/result:
    parameters:
      - $ref: '#/components/parameters/OperationId'
    get:
      operationId: LongRunningOperations_GetOperationResult
      summary: Gets the result of an operation that has succeeded, as bytes.
      description: |
        ## Permissions

        The same as for the call that started the operation.

        ## Delegated scope

        The same as for the call that started the operation.

        ## Supported identities

        Users, service principals and managed identities.

        ## Error codes

        - `OperationHasNoResult`: operations of this kind give none.
      responses:
        '200':
          description: Whatever the call that started the operation returns.
          content:
            application/json:
              schema: { type: string, format: binary }
            application/octet-stream:
              schema: { type: string, format: binary }
        '429': { $ref: '#/components/responses/Throttled' }
        default: { $ref: '#/components/responses/Failed' }

components:
  securitySchemes:
    entra:
      type: http
      scheme: bearer
      description: An access token from Microsoft Entra ID.

  parameters:
    WorkspaceId:
      name: workspaceId
      in: path
      required: true
      description: Which workspace.
      schema: { type: string, format: uuid }
    WorkspaceRoleAssignmentId:
      name: workspaceRoleAssignmentId
      in: path
      required: true
      description: Which assignment, by its own id.
      schema: { type: string, format: uuid }
    OperationId:
      name: operationId
      in: path
      required: true
      description: Which operation.
      schema: { type: string, format: uuid }
    Roles:
      name: roles
      in: query
      description: Keeps only workspaces in which the caller holds one of these comma-separated roles.
      schema: { type: string }
    ContinuationToken:
      name: continuationToken
      in: query
      description: Starts at the page that this token names.
      schema: { type: string }
    PreferWorkspaceSpecificEndpoints:
      name: preferWorkspaceSpecificEndpoints
      in: query
      description: Asks for the workspace's own endpoints, which private links need.
      schema: { type: boolean }

  headers:
    Location:
      description: The URL of what was created, of an operation's state, or of its result.
      schema: { type: string }
    RetryAfter:
      description: How many seconds to wait before asking again.
      schema: { type: integer }
    OperationId:
      description: The id of the long-running operation.
      schema: { type: string, format: uuid }

  responses:
    Accepted:
      description: The work goes on as a long-running operation.
      headers:
        Location: { $ref: '#/components/headers/Location' }
        Retry-After: { $ref: '#/components/headers/RetryAfter' }
        x-ms-operation-id: { $ref: '#/components/headers/OperationId' }
    Throttled:
      description: The caller has sent too many requests.
      headers:
        Retry-After: { $ref: '#/components/headers/RetryAfter' }
      content:
        application/json:
          schema: { $ref: '#/components/schemas/ErrorResponse' }
    Failed:
      description: Any other failure.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/ErrorResponse' }

  schemas:
    AddWorkspaceRoleAssignmentRequest:
      description: Asks for a principal to be given a role.
      type: object
      required: [principal, role]
      properties:
        principal:
          description: Who gets the role. Its id and type are enough.
          allOf: [$ref: '#/components/schemas/Principal']
        role:
          description: The role to give.
          allOf: [$ref: '#/components/schemas/WorkspaceRole']

    UpdateWorkspaceRoleAssignmentRequest:
      description: Asks for a principal's role to be changed.
      type: object
      required: [role]
      properties:
        role:
          description: The role to hold from now on.
          allOf: [$ref: '#/components/schemas/WorkspaceRole']

    WorkspaceRoleAssignment:
      description: The role that one principal holds in one workspace.
      type: object
      required: [id, principal, role]
      properties:
        id:
          description: Names this assignment in later calls.
          type: string
          format: uuid
        principal:
          description: Who holds the role.
          allOf: [$ref: '#/components/schemas/Principal']
        role:
          description: The role that is held.
          allOf: [$ref: '#/components/schemas/WorkspaceRole']

    WorkspaceRoleAssignments:
      description: One page of role assignments.
      type: object
      allOf: [$ref: '#/components/schemas/PaginatedResponse']
      required: [value]
      properties:
        value:
          description: The assignments on this page.
          type: array
          items: { $ref: '#/components/schemas/WorkspaceRoleAssignment' }

    WorkspaceRole:
      description: What a principal may do in a workspace. The service may add roles.
      type: string
      enum: [Admin, Member, Contributor, Viewer]
      x-enum-descriptions:
        Admin: Full control, including everyone's access and the workspace itself.
        Member: A contributor who can also share, and add others up to this role.
        Contributor: Creates, changes and deletes content.
        Viewer: Reads content.

    Principal:
      description: Anyone or anything that can hold a role. The service may add types.
      type: object
      required: [id, type]
      discriminator:
        propertyName: type
        mapping:
          User: '#/components/schemas/UserPrincipal'
          ServicePrincipal: '#/components/schemas/ServicePrincipalPrincipal'
          Group: '#/components/schemas/GroupPrincipal'
          ServicePrincipalProfile: '#/components/schemas/ServicePrincipalProfilePrincipal'
          EntireTenant: '#/components/schemas/EntireTenantPrincipal'
      properties:
        id:
          description: Its object id in Microsoft Entra ID.
          type: string
          format: uuid
        type:
          description: Which subtype it is.
          allOf: [$ref: '#/components/schemas/PrincipalType']
        displayName:
          description: Its name for people to read. The service fills this in.
          type: string

    PrincipalType:
      description: The types of principal. The service may add more.
      type: string
      enum: [User, ServicePrincipal, Group, ServicePrincipalProfile, EntireTenant]
      x-enum-descriptions:
        User: One person's account.
        ServicePrincipal: An application or a managed identity.
        Group: A group of accounts.
        ServicePrincipalProfile: One of several profiles under a service principal.
        EntireTenant: Everyone in the tenant.

    UserPrincipal:
      description: One person's account.
      type: object
      allOf: [$ref: '#/components/schemas/Principal']
      properties:
        userDetails:
          description: More about the user.
          allOf: [$ref: '#/components/schemas/UserDetails']

    UserDetails:
      description: What only a user has.
      type: object
      properties:
        userPrincipalName:
          description: The name that the user signs in with.
          type: string

    ServicePrincipalPrincipal:
      description: An application or a managed identity.
      type: object
      allOf: [$ref: '#/components/schemas/Principal']
      properties:
        servicePrincipalDetails:
          description: More about the service principal.
          allOf: [$ref: '#/components/schemas/ServicePrincipalDetails']

    ServicePrincipalDetails:
      description: What only a service principal has.
      type: object
      properties:
        aadAppId:
          description: The id of its application, which differs from its object id.
          type: string
          format: uuid

    GroupPrincipal:
      description: A group of accounts.
      type: object
      allOf: [$ref: '#/components/schemas/Principal']
      properties:
        groupDetails:
          description: More about the group.
          allOf: [$ref: '#/components/schemas/GroupDetails']

    GroupDetails:
      description: What only a group has.
      type: object
      properties:
        groupType:
          description: Which sort of group it is.
          allOf: [$ref: '#/components/schemas/GroupType']

    GroupType:
      description: The sorts of group. The service may add more.
      type: string
      enum: [Unknown, SecurityGroup, DistributionList]
      x-enum-descriptions:
        Unknown: The service itself does not know the sort.
        SecurityGroup: A group made for granting access.
        DistributionList: A group made for mail.

    ServicePrincipalProfilePrincipal:
      description: One of several profiles under a service principal.
      type: object
      allOf: [$ref: '#/components/schemas/Principal']
      properties:
        servicePrincipalProfileDetails:
          description: More about the profile.
          allOf: [$ref: '#/components/schemas/ServicePrincipalProfileDetails']

    ServicePrincipalProfileDetails:
      description: What only a profile has.
      type: object
      properties:
        parentPrincipal:
          description: The principal that the profile belongs to.
          allOf: [$ref: '#/components/schemas/Principal']

    EntireTenantPrincipal:
      description: Everyone in the tenant.
      type: object
      allOf: [$ref: '#/components/schemas/Principal']

    CreateWorkspaceRequest:
      description: Asks for a new workspace.
      type: object
      required: [displayName]
      properties:
        displayName:
          description: A name that no other workspace in the tenant has.
          type: string
        description:
          description: What the workspace is for.
          type: string
        capacityId:
          description: The capacity to run it on.
          type: string
          format: uuid
        domainId:
          description: The domain to put it in.
          type: string
          format: uuid

    UpdateWorkspaceRequest:
      description: Asks for changes to a workspace. What is not set stays as it is.
      type: object
      properties:
        displayName:
          description: The new name.
          type: string
        description:
          description: The new description.
          type: string

    Workspace:
      description: A place where people work on a set of items together.
      type: object
      required: [id, displayName]
      properties:
        id:
          description: Names the workspace in calls.
          type: string
          format: uuid
        displayName:
          description: Its name for people to read.
          type: string
        description:
          description: What it is for.
          type: string
        type:
          description: Which sort of workspace it is.
          allOf: [$ref: '#/components/schemas/WorkspaceType']
        capacityId:
          description: The capacity that it runs on.
          type: string
          format: uuid
        capacityRegion:
          description: Where that capacity is.
          allOf: [$ref: '#/components/schemas/CapacityRegion']
        domainId:
          description: The domain that it is in.
          type: string
          format: uuid
        apiEndpoint:
          description: Its own host for this API, if workspace-specific endpoints were asked for.
          type: string
          format: uri
        tags:
          description: The tags that were put on it.
          type: array
          items: { $ref: '#/components/schemas/WorkspaceAppliedTag' }

    WorkspaceInfo:
      description: A workspace, with the details that lists leave out.
      type: object
      allOf: [$ref: '#/components/schemas/Workspace']
      properties:
        capacityAssignmentProgress:
          description: How its latest move to a capacity went.
          allOf: [$ref: '#/components/schemas/CapacityAssignmentProgress']
        workspaceIdentity:
          description: Its service principal, if it has one.
          allOf: [$ref: '#/components/schemas/WorkspaceIdentity']
        oneLakeEndpoints:
          description: Where its data can be reached.
          allOf: [$ref: '#/components/schemas/OneLakeEndpoints']

    Workspaces:
      description: One page of workspaces.
      type: object
      allOf: [$ref: '#/components/schemas/PaginatedResponse']
      required: [value]
      properties:
        value:
          description: The workspaces on this page.
          type: array
          items: { $ref: '#/components/schemas/Workspace' }

    WorkspaceType:
      description: The sorts of workspace. The service may add more.
      type: string
      enum: [Personal, Workspace, AdminWorkspace]
      x-enum-descriptions:
        Personal: One user's own workspace.
        Workspace: An ordinary, shared workspace.
        AdminWorkspace: The workspace that holds the tenant's monitoring reports.

    WorkspaceAppliedTag:
      description: A tag on a workspace.
      type: object
      required: [id, displayName]
      properties:
        id:
          description: Names the tag in calls.
          type: string
          format: uuid
        displayName:
          description: Its text.
          type: string

    WorkspaceIdentity:
      description: The service principal that a workspace acts as.
      type: object
      required: [applicationId, servicePrincipalId]
      properties:
        applicationId:
          description: The id of its application.
          type: string
          format: uuid
        servicePrincipalId:
          description: Its object id, by which it can be given roles.
          type: string
          format: uuid

    OneLakeEndpoints:
      description: The hosts that serve a workspace's data.
      type: object
      properties:
        blobEndpoint:
          description: For Blob Storage clients.
          type: string
        dfsEndpoint:
          description: For Data Lake Storage clients.
          type: string

    CapacityAssignmentProgress:
      description: How a move to a capacity went. The service may add states.
      type: string
      enum: [Completed, Failed, InProgress]
      x-enum-descriptions:
        Completed: The workspace has moved.
        Failed: The move did not work.
        InProgress: The move is under way.

    CapacityRegion:
      description: The Azure region of a capacity. The service may add regions.
      type: string
      enum:
        - Australia East
        - Australia Southeast
        - Brazil South
        - Brazil Southeast
        - Canada Central
        - Canada East
        - Central India
        - Central US
        - Central US EUAP
        - China East
        - China East 2
        - China East 3
        - China North
        - China North 2
        - China North 3
        - East Asia
        - East US
        - East US 2
        - France Central
        - France South
        - Germany Central
        - Germany North
        - Germany Northeast
        - Germany West Central
        - Israel Central
        - Italy North
        - Japan East
        - Japan West
        - Korea Central
        - Korea South
        - Mexico Central
        - North Central US
        - North Europe
        - Norway East
        - Norway West
        - Poland Central
        - Qatar Central
        - South Africa North
        - South Africa West
        - South Central US
        - South India
        - Southeast Asia
        - Spain Central
        - Sweden Central
        - Switzerland North
        - Switzerland West
        - UAE Central
        - UAE North
        - UK South
        - UK West
        - West Central US
        - West Europe
        - West India
        - West US
        - West US 2
        - West US 3

    PaginatedResponse:
      description: How a page leads to the next. The last page has neither property.
      type: object
      properties:
        continuationToken:
          description: Names the next page.
          type: string
        continuationUri:
          description: The URL of the next page.
          type: string

    OperationState:
      description: How far a long-running operation has come.
      type: object
      required: [status, createdTimeUtc, lastUpdatedTimeUtc]
      properties:
        status:
          description: The stage that it is at.
          allOf: [$ref: '#/components/schemas/LongRunningOperationStatus']
        createdTimeUtc:
          description: When it began.
          type: string
          format: date-time
        lastUpdatedTimeUtc:
          description: When its state last changed.
          type: string
          format: date-time
        percentComplete:
          description: How much of it is done.
          type: integer
          format: int32
          minimum: 0
          maximum: 100
        error:
          description: Why it failed, if it did.
          allOf: [$ref: '#/components/schemas/ErrorResponse']

    LongRunningOperationStatus:
      description: The stages of a long-running operation. The service may add more.
      type: string
      enum: [Undefined, NotStarted, Running, Succeeded, Failed]
      x-enum-descriptions:
        Undefined: The service cannot say.
        NotStarted: It is waiting its turn.
        Running: It is under way.
        Succeeded: It has ended well.
        Failed: It has ended with an error.

    ErrorResponse:
      description: Why a request failed.
      type: object
      allOf: [$ref: '#/components/schemas/ErrorResponseDetails']
      required: [message, errorCode]
      properties:
        requestId:
          description: The id to quote to support.
          type: string
          format: uuid
        moreDetails:
          description: The errors behind this one.
          type: array
          items: { $ref: '#/components/schemas/ErrorResponseDetails' }
        isRetriable:
          description: Whether trying again could help. Often left out.
          type: boolean

    ErrorResponseDetails:
      description: One error. Within `moreDetails` any part of it can be missing.
      type: object
      properties:
        errorCode:
          description: What went wrong, for programs. Codes are added and renamed.
          type: string
        message:
          description: What went wrong, for people.
          type: string
        relatedResource:
          description: What the error is about.
          allOf: [$ref: '#/components/schemas/ErrorRelatedResource']

    ErrorRelatedResource:
      description: The thing that an error is about.
      type: object
      required: [resourceId, resourceType]
      properties:
        resourceId:
          description: Its id.
          type: string
        resourceType:
          description: What sort of thing it is.
          type: string
