swagger: '2.0'
info: { title: Modes, version: '1' }
paths:
  /search:
    post:
      operationId: search
      x-ms-pageable: { nextLinkName: next, itemName: hits }
      parameters:
        - { name: query, in: body, required: true, schema: { $ref: '#/definitions/Query' } }
      responses:
        '200':
          description: A page.
          schema:
            properties:
              hits: { type: array, items: { type: integer } }
              next: { type: string }
              continuationToken: { type: string }
  /jobs:
    post:
      operationId: startJob
      x-ms-fabric-sdk-long-running-operation: false
      responses: { '202': { description: Started. } }
definitions:
  Query:
    required: [text]
    properties:
      text: { type: string }
      continuationToken: { type: string }
