openapi: 3.0.3
info: { title: Parameters, version: '1' }
paths:
  /maps/{name}/{layers}{view}?draft=true:
    get:
      operationId: Maps_Get
      parameters:
        - { name: view, in: path, required: true, style: matrix, explode: true, schema: { type: array, items: { type: integer } } }
        - { name: layers, in: path, required: true, style: label, schema: { type: string } }
        - { name: name, in: path, required: true, schema: { type: string } }
        - { name: draft, in: query, required: true, schema: { type: boolean } }
        - { name: version, in: query, required: true, schema: { type: integer, enum: [2] } }
        - { name: near, in: query, content: { application/json: { schema: { type: array, items: { type: integer } } } } }
        - { name: next, in: query, allowReserved: true, schema: { type: string } }
        - { name: timeout, in: query, schema: { type: integer } }
        - { name: If-Match, in: header, schema: { type: string } }
        - { name: theme, in: cookie, schema: { type: string } }
        - { name: zoom, in: cookie, x-rust-name: scale, schema: { type: integer } }
      responses:
        '204':
          description: There.
          headers:
            ETag: { schema: { type: string } }
