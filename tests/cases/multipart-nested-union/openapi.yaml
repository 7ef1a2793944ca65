openapi: 3.0.3
info: {title: Kiln bookings, version: '1'}
paths:
  /bookings:
    post:
      operationId: book
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {$ref: '#/components/schemas/Booking'}
      responses:
        '204': {description: Booked.}
components:
  schemas:
    Booking:
      oneOf:
        - $ref: '#/components/schemas/Slot'
        - $ref: '#/components/schemas/Shelves'
    Slot:
      required: [day]
      properties:
        day: {type: string}
    Shelves:
      oneOf:
        - {type: object, additionalProperties: {type: integer}}
        - {type: boolean}
