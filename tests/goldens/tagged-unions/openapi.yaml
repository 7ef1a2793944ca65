openapi: 3.0.3
info: { title: Tagged unions, version: '1' }
paths: {}
components:
  schemas:
    # Two tags for one schema, a bare name, and a member that is written in place.
    Post:
      oneOf:
        - $ref: '#/components/schemas/Letter'
        - $ref: '#/components/schemas/Parcel'
        - properties:
            kind: { enum: [card] }
            picture: { type: string }
      discriminator:
        propertyName: kind
        mapping: { first: Letter, second: '#/components/schemas/Letter' }
    Letter:
      required: [kind]
      properties:
        kind: { type: string }
        sheets: { type: integer }
    Parcel:
      properties:
        grams: { type: integer }
    # A parent that lists its own children.
    Van:
      required: [fuel]
      properties:
        fuel: { type: string }
        depot: { $ref: '#/components/schemas/Depot' }
      oneOf: [$ref: '#/components/schemas/Electric']
      discriminator: { propertyName: fuel }
    Electric:
      allOf:
        - $ref: '#/components/schemas/Van'
        - properties:
            range: { type: integer }
    Depot: { type: string, enum: [north] }
    # A listed tag that no subtype claims.
    Stamp:
      properties:
        class: { type: string, enum: [plain, special] }
      discriminator: { propertyName: class }
    Special:
      x-ms-discriminator-value: special
      allOf: [$ref: '#/components/schemas/Stamp']
