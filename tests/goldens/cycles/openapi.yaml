openapi: 3.0.3
info: { title: Cycles, version: '1' }
paths: {}
components:
  schemas:
    Hen:
      properties:
        laid: { $ref: '#/components/schemas/Egg' }
        sisters: { type: array, items: { $ref: '#/components/schemas/Hen' } }
    Egg:
      required: [hatched]
      properties:
        hatched: { nullable: true, allOf: [$ref: '#/components/schemas/Hen'] }
    Nest:
      type: array
      items: { $ref: '#/components/schemas/Nest' }
    Folder:
      additionalProperties: { $ref: '#/components/schemas/Folder' }
    Json:
      oneOf:
        - type: string
        - { type: array, items: { $ref: '#/components/schemas/Json' } }
