swagger: '2.0'
info: { title: Binary, version: '1' }
paths:
  /file:
    get:
      operationId: download
      produces: [application/octet-stream]
      responses: { '200': { description: The file. } }
    put:
      operationId: upload
      consumes: [application/octet-stream]
      responses: { '200': { description: Stored. } }
    post:
      operationId: submit
      parameters:
        - { name: file, in: formData, type: file, required: true }
        - { name: note, in: formData, type: string }
      responses: { '200': { description: Stored. } }
    patch:
      operationId: annotate
      consumes: [application/json, text/plain]
      parameters:
        - { name: text, in: body, required: true, schema: { type: string } }
      responses: { '200': { description: Stored. } }
