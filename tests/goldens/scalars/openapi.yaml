openapi: 3.0.3
info: { title: Scalars, version: '1' }
paths:
  /account:
    put:
      operationId: setAccount
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Account' } } }
      responses:
        '200':
          description: Stored.
          content: { application/json: { schema: { $ref: '#/components/schemas/Account' } } }
  /visits:
    get:
      operationId: listVisits
      responses:
        '200':
          description: When.
          content: { application/json: { schema: { type: array, items: { type: string, format: date-time } } } }
        '204': { description: Never. }
components:
  schemas:
    Account:
      required: [name, id, pin]
      properties:
        name: { type: string, minLength: 1, pattern: '^[a-z`]+$' }
        id: { type: string, format: uuid, readOnly: true }
        pin: { type: string, format: password, writeOnly: true }
        born: { type: string, format: date }
        photo: { type: string, format: byte }
        seen: { additionalProperties: { type: string, format: date-time } }
