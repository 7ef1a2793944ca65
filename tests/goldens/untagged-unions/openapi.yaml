openapi: 3.1.0
info: { title: Untagged unions, version: '1' }
paths:
  /import:
    post:
      operationId: import
      requestBody:
        required: true
        content: { multipart/form-data: { schema: { $ref: '#/components/schemas/Form' } } }
components:
  schemas:
    Contact:
      anyOf:
        - required: [email]
          properties: { email: { type: string } }
        - required: [phone]
          properties: { phone: { type: string } }
    Scalar:
      oneOf:
        - { type: string }
        - { type: number }
        - { type: integer }
        - { type: string, format: date }
        - { type: array, items: { type: integer } }
        - { type: array, items: { type: string } }
    Rule:
      oneOf:
        - properties:
            op: { const: all }
            args: { type: array, items: { $ref: '#/components/schemas/Rule' } }
        - properties:
            op: { const: any }
            args: { type: array, items: { $ref: '#/components/schemas/Rule' } }
    Level:
      type: integer
      oneOf:
        - { const: -1, title: QUIET }
        - { const: 2, title: LOUD }
    Form:
      oneOf:
        - properties: { file: { type: string, format: binary } }
        - properties: { url: { type: string } }
