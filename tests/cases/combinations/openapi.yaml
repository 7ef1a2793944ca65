openapi: 3.1.0
info: { title: Combinations, version: '1' }
paths:
  /a/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    post:
      operationId: send
      parameters:
        - { name: id, in: query, required: true, schema: { type: [integer, string] } }
        - { name: at, in: query, schema: { type: string, format: date-time } }
        - { name: X-List, in: header, schema: { type: array, items: { enum: [a, b] } } }
        - { name: filter, in: query, style: deepObject, schema: { additionalProperties: { type: number } } }
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: { additionalProperties: { type: string } }
      responses:
        2xx: { description: Done. }
components:
  schemas:
    Base:
      required: [id]
      properties:
        id: { type: integer }
        detail: { properties: { a: { type: string } } }
        state: { type: string }
    Narrowed:
      allOf:
        - $ref: '#/components/schemas/Base'
        - required: [state]
          properties:
            detail: { properties: { b: { type: integer } } }
            state: { enum: [on, off] }
    Extended:
      allOf:
        - $ref: '#/components/schemas/Either'
        - properties: { note: { type: string } }
    Either:
      oneOf:
        - { required: [left], properties: { left: { type: integer } } }
        - { required: [right], properties: { right: { type: integer } } }
    TwoChoices:
      oneOf:
        - { required: [a], properties: { a: { type: integer } } }
        - { required: [b], properties: { b: { type: integer } } }
      anyOf:
        - { required: [c], properties: { c: { type: integer } } }
        - { required: [d], properties: { d: { type: integer } } }
    Nested:
      oneOf:
        - properties: { inner: { properties: { x: { type: integer } } } }
        - properties: { inner: { properties: { y: { type: integer } } } }
    Lists:
      anyOf:
        - { type: array, items: { properties: { x: { type: integer } } } }
        - { type: array, items: { properties: { y: { type: integer } } } }
    OpenEnum:
      anyOf: [{ type: string, enum: [a] }, { type: string }, { type: 'null' }]
    MaybeBase:
      anyOf: [$ref: '#/components/schemas/Base', { type: 'null' }]
    Mixed: { enum: [a, 1, true, null] }
    Wide: { type: integer, format: uint64, enum: [1, 18446744073709551615] }
    When: { type: string, format: date-time }
    Holder:
      properties:
        anything: true
        nothing: { type: 'null' }
        holes: { type: array, items: { type: [string, 'null'] } }
        defined: { $ref: '#/components/schemas/Holder/$defs/Local' }
        when: { $ref: '#/components/schemas/When' }
        open: { $ref: '#/components/schemas/OpenEnum' }
        ratio: { type: number }
      $defs:
        Local: { properties: { again: { $ref: '#/components/schemas/Holder/$defs/Local' } } }
    Versioned:
      oneOf: [$ref: '#/components/schemas/V1', $ref: '#/components/schemas/V2']
      discriminator: { propertyName: '@type', mapping: { '1': V1, '2': V2 } }
    V1:
      properties: { '@type': { type: string }, type: { type: string } }
      additionalProperties: { type: integer }
    V2:
      properties: { '@type': { type: string }, child: { $ref: '#/components/schemas/Versioned' } }
    Shared:
      oneOf: [$ref: '#/components/schemas/V2']
      discriminator: { propertyName: kind }
    Cat: { properties: { kind: { type: string }, lives: { type: integer } } }
    House:
      oneOf: [$ref: '#/components/schemas/Cat']
      discriminator: { propertyName: kind, mapping: { cat: Cat } }
    Farm:
      required: [barn]
      properties: { barn: { type: integer } }
      oneOf: [$ref: '#/components/schemas/Cat']
      discriminator: { propertyName: kind, mapping: { mouser: Cat } }
    foo_bar: { properties: { a: { type: integer } } }
    FooBar: { properties: { b: { type: integer } } }
