openapi: 3.1.0
info:
  title: parlay HTTP API
  version: "1"
  description: |
    Charges prepaid accounts. A 2xx answer means that the change is done and durable.

    A body is read as JSON whatever its Content-Type. An unknown or repeated member is refused.
    Later versions may add members to answers, and values to `kind` and `reason`.
servers:
  - url: /
security:
  - application: []

paths:
  /v1/accounts/{address}:
    parameters:
      - $ref: "#/components/parameters/AddressInPath"
    get:
      operationId: getAccount
      summary: An account's balances, held amounts, expiry dates and status
      responses:
        "200":
          description: The account.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Account"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/accounts/{address}/transactions:
    parameters:
      - $ref: "#/components/parameters/AddressInPath"
    get:
      operationId: listTransactions
      summary: An account's history, newest first
      description: It has only the transactions within the times that the agreement allows.
      parameters:
        - name: limit
          in: query
          schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
        - name: cursor
          in: query
          description: The `next_cursor` of the page before.
          schema: {type: string}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Page"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/accounts/{address}/debits:
    parameters:
      - $ref: "#/components/parameters/AddressInPath"
    post:
      operationId: debit
      summary: Take money from a balance
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewDebit"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        "204": {$ref: "#/components/responses/ChangedLongAgo"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/accounts/{address}/credits:
    parameters:
      - $ref: "#/components/parameters/AddressInPath"
    post:
      operationId: credit
      summary: Add money to a balance
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewCredit"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        "204": {$ref: "#/components/responses/ChangedLongAgo"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/accounts/{address}/holds:
    parameters:
      - $ref: "#/components/parameters/AddressInPath"
    post:
      operationId: placeHold
      summary: Set money aside
      description: The Idempotency-Key is the hold's reference, by which it is captured, released or extended.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewHold"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        "204": {$ref: "#/components/responses/ChangedLongAgo"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/accounts/{address}/redemptions:
    parameters:
      - $ref: "#/components/parameters/AddressInPath"
    post:
      operationId: redeem
      summary: Spend a voucher
      description: All vouchers that cannot be used are refused alike, and wrong guesses lock the account out for a while.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewRedemption"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        "204": {$ref: "#/components/responses/ChangedLongAgo"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/accounts/{address}/transactions/{id}/refunds:
    parameters:
      - $ref: "#/components/parameters/AddressInPath"
      - name: id
        in: path
        required: true
        description: The `transaction` of a debit or a capture.
        schema: {type: integer, format: int32}
        example: 2
    post:
      operationId: refund
      summary: Give back all or part of a debit or a capture
      description: Without an amount it gives back all that has not been refunded yet.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Part"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        "204": {$ref: "#/components/responses/ChangedLongAgo"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/transfers:
    post:
      operationId: transfer
      summary: Move money from one balance to another
      description: The answer is the sender's transaction, with the receiver's in `to`.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewTransfer"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        "204": {$ref: "#/components/responses/ChangedLongAgo"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/holds/{reference}:
    parameters:
      - $ref: "#/components/parameters/ReferenceInPath"
    get:
      operationId: getHold
      summary: A hold, open or ended
      responses:
        "200":
          description: The hold, with its `transactions`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Hold"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/holds/{reference}/capture:
    parameters:
      - $ref: "#/components/parameters/ReferenceInPath"
    post:
      operationId: captureHold
      summary: Charge for a hold, and free the rest
      description: Without an amount it charges all that is held. Repeating it gives the first answer.
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Part"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/holds/{reference}/release:
    parameters:
      - $ref: "#/components/parameters/ReferenceInPath"
    post:
      operationId: releaseHold
      summary: Free all of a hold
      description: Repeating it gives the first answer.
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewRelease"}
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/holds/{reference}/extend:
    parameters:
      - $ref: "#/components/parameters/ReferenceInPath"
    post:
      operationId: extendHold
      summary: Set an open hold's total amount, its deadline or both
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewExtension"}
      responses:
        "200":
          description: The hold as it is now.
          headers:
            Idempotent-Replayed: {$ref: "#/components/headers/IdempotentReplayed"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Extension"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/references/{reference}:
    parameters:
      - $ref: "#/components/parameters/ReferenceInPath"
    get:
      operationId: getReference
      summary: What was done under a reference
      description: 404 means that nothing has been applied under it. 410 means that something has, but its transactions are no longer kept.
      responses:
        "200":
          description: Its transactions, oldest first.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Applied"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/webhooks:
    post:
      operationId: addWebhook
      summary: Have events posted to a URL
      description: Each request makes a new webhook, even with an Idempotency-Key, so list them before you repeat one.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewWebhook"}
      responses:
        "201":
          description: The secret is shown only here.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/WebhookSecret"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listWebhooks
      summary: The application's webhooks, oldest first
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/WebhookList"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/webhooks/{id}:
    delete:
      operationId: removeWebhook
      summary: Remove a webhook, and drop the events that wait for it
      parameters:
        - name: id
          in: path
          required: true
          schema: {type: string}
      responses:
        "204": {description: It is removed.}
        default: {$ref: "#/components/responses/Problem"}

  /v1/openapi.yaml:
    get:
      operationId: getOpenAPI
      summary: This file
      security: []
      responses:
        "200":
          description: This file.
          content:
            application/yaml:
              schema: {type: object}

webhooks:
  event:
    post:
      operationId: receiveEvent
      summary: An event, signed as Standard Webhooks describes
      description: An account's events come in order, and each at least once.
      security: []
      parameters:
        - name: webhook-id
          in: header
          required: true
          description: The same on each attempt at one event.
          schema: {type: string}
        - name: webhook-timestamp
          in: header
          required: true
          description: The time of this attempt, in Unix seconds.
          schema: {type: integer, format: int64}
        - name: webhook-signature
          in: header
          required: true
          description: "`v1,` and the Base64 of HMAC-SHA256 over the ID, a dot, the timestamp, a dot and the body."
          schema: {type: string}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Event"}
      responses:
        2XX: {description: The event is delivered.}
        "410": {description: The webhook ends.}
        default: {description: The event is sent again later.}

components:
  securitySchemes:
    application:
      type: http
      scheme: basic
      description: The application's ID and secret.

  parameters:
    AddressInPath:
      name: address
      in: path
      required: true
      description: An account's address in any spelling, escaped or not.
      schema: {type: string}
      example: "+447700900001"
    ReferenceInPath:
      name: reference
      in: path
      required: true
      description: An Idempotency-Key, escaped.
      schema: {type: string}
      example: order-1
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      required: true
      description: >-
        The application's own name for the change, bare or in quotes. The same key with the same request
        changes nothing, and gives the first answer.
      schema: {type: string, minLength: 1}
      example: order-1

  headers:
    IdempotentReplayed:
      description: Present if this request is a repeat, and has changed nothing.
      schema: {type: boolean}

  responses:
    Changed:
      description: The change is durable.
      headers:
        Idempotent-Replayed: {$ref: "#/components/headers/IdempotentReplayed"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Change"}
    ChangedLongAgo:
      description: An earlier request has made this change, and its transactions are no longer kept.
      headers:
        Idempotent-Replayed: {$ref: "#/components/headers/IdempotentReplayed"}
    Problem:
      description: |
        | Status | When |
        |---|---|
        | 400 | Bad input, or no Idempotency-Key |
        | 401 | The ID or the secret is missing or wrong |
        | 402 | `insufficient-funds` |
        | 403 | It is outside the agreement, or comes from a page of another origin |
        | 404 | There is no such account, transaction, voucher, hold, reference or webhook |
        | 409 | The state of the account, the charge or the hold forbids it, or a limit is reached |
        | 410 | The reference has been applied, but its transactions are no longer kept |
        | 413 | The body is too long |
        | 422 | `reference-reused` |
        | 429, 503 | Send the same request again, with the same key, after Retry-After |
      headers:
        Retry-After:
          description: In seconds, with 429 and 503.
          schema: {type: integer}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}

  schemas:
    Amount:
      type: string
      pattern: '^-?[0-9]+(\.[0-9]{1,4})?$'
      description: An exact decimal. A request may also give it as a JSON number, which is read from its digits.
      examples: ["0.10"]
    Currency:
      type: string
      description: An ISO 4217 code. It must be the account's.
      examples: [EUR]
    Address:
      type: string
      description: Answers spell it as a URI, and requests in any way.
      examples: ["tel:+447700900001"]
    BalanceType:
      type: string
      description: One of an account's balances. A request that leaves it out means `main`.
      examples: [main]
    Text:
      type: string
      description: It goes into the history, where other applications see it too.
    Seconds:
      type: integer
      format: int32
      minimum: 1
      maximum: 2592000
      description: How long the hold lasts from now. That of a new hold defaults to 300.

    NewDebit:
      type: object
      additionalProperties: false
      required: [amount, currency]
      properties:
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        balance_type: {$ref: "#/components/schemas/BalanceType"}
        text: {$ref: "#/components/schemas/Text"}
      examples:
        - {amount: "0.10", currency: EUR}
    NewCredit:
      type: object
      additionalProperties: false
      required: [amount, currency]
      properties:
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        balance_type: {$ref: "#/components/schemas/BalanceType"}
        text: {$ref: "#/components/schemas/Text"}
        days: {type: integer, format: int32, minimum: 0, description: How long the balance is to last. 0 leaves that to the server's policy.}
        keep_expiry: {type: boolean, description: "Leaves the expiry date alone, whatever the policy."}
      examples:
        - {amount: "10.00", currency: EUR, days: 30}
    NewHold:
      type: object
      additionalProperties: false
      required: [amount, currency]
      properties:
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        balance_type: {$ref: "#/components/schemas/BalanceType"}
        text: {$ref: "#/components/schemas/Text"}
        seconds: {$ref: "#/components/schemas/Seconds"}
      examples:
        - {amount: "20.00", currency: EUR, seconds: 900}
    NewRedemption:
      type: object
      additionalProperties: false
      description: Either a code, or a serial with its PIN.
      properties:
        code: {type: string}
        serial: {type: string}
        pin: {type: string}
      examples:
        - {serial: "1000001", pin: "123456789012"}
    NewTransfer:
      type: object
      additionalProperties: false
      required: [from, to, amount, currency]
      properties:
        from: {$ref: "#/components/schemas/Address"}
        to: {$ref: "#/components/schemas/Address"}
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        from_balance_type: {$ref: "#/components/schemas/BalanceType"}
        to_balance_type: {type: string, description: The balance that receives. Left out it is the same type as the one that pays.}
        text: {$ref: "#/components/schemas/Text"}
      examples:
        - {from: "+447700900001", to: "+447700900002", amount: "5.00", currency: EUR}
    Part:
      type: object
      additionalProperties: false
      description: Leave out both the amount and the currency for all of it. An amount of 0 or null is refused.
      properties:
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        text: {$ref: "#/components/schemas/Text"}
      examples:
        - {amount: "0.05", currency: EUR}
    NewRelease:
      type: object
      additionalProperties: false
      properties:
        text: {$ref: "#/components/schemas/Text"}
      examples:
        - {text: cancelled}
    NewExtension:
      type: object
      additionalProperties: false
      description: The amount is the new total. What is left out stays as it is.
      properties:
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        seconds: {$ref: "#/components/schemas/Seconds"}
      examples:
        - {amount: "25.00", seconds: 900}

    Account:
      type: object
      required: [address, currency, status, balances]
      properties:
        address: {$ref: "#/components/schemas/Address"}
        currency: {$ref: "#/components/schemas/Currency"}
        status: {type: string, enum: [active, disabled]}
        balances:
          type: array
          description: The main balance comes first.
          items: {$ref: "#/components/schemas/Balance"}
      examples:
        - address: "tel:+447700900001"
          currency: EUR
          status: active
          balances: [{balance_type: main, balance: "79.90", held: "20.00"}]
    Balance:
      type: object
      description: "`balance` is what can be spent now, and `held` is not part of it."
      required: [balance_type, balance, held]
      properties:
        balance_type: {$ref: "#/components/schemas/BalanceType"}
        balance: {$ref: "#/components/schemas/Amount"}
        held: {$ref: "#/components/schemas/Amount"}
        expires: {type: string, format: date-time, description: Absent if it never does.}
    Movement:
      type: object
      description: "`amount` is the signed change, and `balance` is what can be spent after it."
      required: [transaction, account, kind, amount, currency, balance, balance_type]
      properties:
        transaction: {type: integer, format: int32, description: It counts up within the account.}
        account: {$ref: "#/components/schemas/Address"}
        kind:
          type: string
          description: >-
            opening, debit, credit, voucher, refund, transfer-out, transfer-in, hold, extend, capture, release, lapse,
            expiry, disable, enable, change, renumber, payout, forfeit or close.
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        balance: {$ref: "#/components/schemas/Amount"}
        balance_type: {$ref: "#/components/schemas/BalanceType"}
        application: {type: string, description: "Who made it: an application's ID, or `operator`."}
        reference: {type: string, description: Shown only to the application that made it.}
        text: {$ref: "#/components/schemas/Text"}
        related_transaction:
          type: integer
          format: int32
          description: The charge that a refund gives back, a transfer's other end, or the transaction that placed a hold.
    Transaction:
      allOf:
        - $ref: "#/components/schemas/Movement"
        - type: object
          required: [time]
          properties:
            related_account: {type: string, description: "A transfer's other account, unless it is closed or outside the agreement."}
            time: {type: string, format: date-time}
            expires: {type: string, format: date-time, description: The balance's expiry date after it. Absent for never.}
            expiry_moved: {type: boolean, description: Present if it changed the expiry date.}
            deadline: {type: string, format: date-time, description: When the hold lapses that it placed or extended.}
            refunded: {$ref: "#/components/schemas/Amount"}
            refunds:
              type: array
              description: A charge's latest 100 refunds, which with any earlier ones add up to `refunded`. Only look-ups have the two.
              items: {type: integer, format: int32}
    Change:
      description: >-
        The transaction that was asked for. `forfeited` is what a capture or a release would have freed, had the balance
        not expired under the hold. `hold` is as it is now, also in the answer to a repeat.
      allOf:
        - $ref: "#/components/schemas/Transaction"
        - type: object
          properties:
            to: {$ref: "#/components/schemas/Transaction"}
            forfeited: {$ref: "#/components/schemas/Amount"}
            hold: {$ref: "#/components/schemas/Hold"}
      examples:
        - transaction: 2
          account: "tel:+447700900001"
          kind: debit
          amount: "-0.10"
          currency: EUR
          balance: "99.90"
          balance_type: main
          application: demo
          reference: order-1
          time: "2027-03-04T10:30:00.123Z"
    Page:
      type: object
      required: [transactions]
      properties:
        transactions:
          type: array
          items: {$ref: "#/components/schemas/Transaction"}
        next_cursor: {type: string, description: Absent on the last page.}
    Hold:
      type: object
      description: It has an amount, a balance type and a deadline while it is open.
      required: [reference, account, state, currency]
      properties:
        reference: {type: string}
        account: {$ref: "#/components/schemas/Address"}
        state: {type: string, enum: [open, captured, released, lapsed]}
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {$ref: "#/components/schemas/Currency"}
        balance_type: {$ref: "#/components/schemas/BalanceType"}
        deadline: {type: string, format: date-time}
        transactions:
          type: array
          description: The one that placed it, and those of its capture or release. Only getHold gives them.
          items: {$ref: "#/components/schemas/Transaction"}
      examples:
        - {reference: ride-7, account: "tel:+447700900001", state: open, amount: "20.00", currency: EUR, balance_type: main, deadline: "2027-03-04T10:45:00Z"}
    Extension:
      type: object
      required: [balance, hold]
      properties:
        transaction: {type: integer, format: int32, description: Absent if the hold was as asked already.}
        balance: {$ref: "#/components/schemas/Amount"}
        hold: {$ref: "#/components/schemas/Hold"}
    Applied:
      type: object
      required: [reference, account, transactions]
      properties:
        reference: {type: string}
        account: {$ref: "#/components/schemas/Address"}
        transactions:
          type: array
          items: {$ref: "#/components/schemas/Transaction"}
        hold: {$ref: "#/components/schemas/Hold"}

    EventType:
      type: string
      enum: [account.charged, account.recharged, account.low, account.zero, account.disabled, hold.lapsed]
    NewWebhook:
      type: object
      additionalProperties: false
      required: [url]
      properties:
        url: {type: string, description: "Its host is the caller's own address, or one of the application's callback hosts."}
        addresses:
          type: array
          minItems: 1
          description: Accounts and ranges. Leave it out for all that the agreement allows.
          items: {type: string}
        events:
          type: array
          minItems: 1
          description: Leave it out for all that the agreement allows.
          items: {$ref: "#/components/schemas/EventType"}
      examples:
        - {url: "http://127.0.0.1:9000/events", addresses: ["+44770090*"], events: [account.low, hold.lapsed]}
    WebhookSecret:
      type: object
      required: [id, secret]
      properties:
        id: {type: string}
        secret: {type: string, description: "`whsec_` and the Base64 of the key that signs the events."}
    WebhookList:
      type: object
      required: [webhooks]
      properties:
        webhooks:
          type: array
          items: {$ref: "#/components/schemas/Webhook"}
    Webhook:
      type: object
      required: [id, url, addresses, events, created, backlog]
      properties:
        id: {type: string}
        url: {type: string, description: A password in it is not shown.}
        addresses:
          type: array
          items: {type: string}
        events:
          type: array
          items: {$ref: "#/components/schemas/EventType"}
        created: {type: string, format: date-time}
        backlog: {type: integer, format: int64, description: The events that wait.}
        dropped: {type: integer, format: int64, description: The events that were dropped for their age.}
        failing_since: {type: string, format: date-time, description: Present while this node's attempts fail.}
        last_error: {type: string, description: "Why an attempt of this node last failed, even if later ones have succeeded."}
        ended: {type: string, description: Why the server has ended it. It then has no addresses or events.}
    Event:
      type: object
      required: [type, timestamp, data]
      properties:
        type: {$ref: "#/components/schemas/EventType"}
        timestamp: {type: string, format: date-time, description: The time of the transaction.}
        data: {$ref: "#/components/schemas/Movement"}
      examples:
        - type: account.charged
          timestamp: "2027-03-04T10:30:00.123Z"
          data: {transaction: 2, account: "tel:+447700900001", kind: debit, amount: "-0.10", currency: EUR, balance: "99.90", balance_type: main, application: demo, reference: order-1}

    Problem:
      type: object
      description: An error, as in RFC 9457.
      required: [title, status, reason, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        reason: {type: string, description: "The stable name of the cause, as on the other transports."}
        detail: {type: string, description: For people. It may change.}
      examples:
        - {title: Payment Required, status: 402, reason: insufficient-funds, detail: "insufficient funds: the balance is EUR 99.90"}
