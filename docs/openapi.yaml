openapi: 3.1.0
info:
  title: parlay admin API
  version: "1"
  description: |
    What the operator's commands use. It is served on the `--admin` address.

    The token is the admin token, or a member of staff's own. An operation needs the role in
    its `x-role` or a higher one (viewer, agent, admin); one without `x-role` is for admins.

    A body is one JSON value of at most 1 MiB (16 MiB for an import), and a key that is
    not listed here is refused. Success is always 200. After 500, or no answer, it is not
    known whether a change was made; after any other status nothing was changed.
    A repeated request never moves money twice, but `issueVouchers` makes new vouchers each
    time unless it has a `reference`.
servers:
  - url: http://127.0.0.1:8641/api/v1
security:
  - token: []

paths:
  /accounts:
    get:
      operationId: listAccounts
      x-role: viewer
      summary: List accounts in the order of their addresses
      parameters:
        - {name: after, in: query, description: The `next` of the page before., schema: {type: string}}
        - $ref: "#/components/parameters/limit"
      responses:
        "200": {description: A page., content: {application/json: {schema: {$ref: "#/components/schemas/AccountPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addAccount
      x-role: agent
      summary: Open an account
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/NewAccount"}}}}
      responses:
        "200": {$ref: "#/components/responses/Account"}
        default: {$ref: "#/components/responses/Problem"}
  /accounts/{address}:
    parameters:
      - {name: address, in: path, required: true, description: In any spelling., schema: {type: string}}
    get:
      operationId: showAccount
      x-role: viewer
      summary: Show an account
      responses:
        "200": {$ref: "#/components/responses/Account"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: changeAccount
      x-role: agent
      summary: Change what the body names
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/AccountChange"}}}}
      responses:
        "200": {$ref: "#/components/responses/Account"}
        default: {$ref: "#/components/responses/Problem"}
  /accounts/{address}/close:
    parameters:
      - {name: address, in: path, required: true, schema: {type: string}}
    post:
      operationId: closeAccount
      x-role: agent
      summary: Close an account, and free its address
      description: It is refused with `money-left` if it needs a settlement, and with `open-holds` while money is held.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Closure"}}}}
      responses:
        "200": {description: What was done., content: {application/json: {schema: {$ref: "#/components/schemas/Closed"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /accounts/{address}/renumber:
    parameters:
      - {name: address, in: path, required: true, schema: {type: string}}
    post:
      operationId: renumberAccount
      x-role: agent
      summary: Move an account to an address that has none
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Renumbering"}}}}
      responses:
        "200": {$ref: "#/components/responses/Account"}
        default: {$ref: "#/components/responses/Problem"}

  /report:
    get:
      operationId: report
      x-role: viewer
      summary: Report the outstanding credit and what changed it, by day and currency
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
      responses:
        "200": {description: The report., content: {application/json: {schema: {$ref: "#/components/schemas/Report"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /report/expiring:
    get:
      operationId: listExpiring
      x-role: viewer
      summary: List the balances whose last day is today or one of the next days
      parameters:
        - {name: days, in: query, required: true, schema: {type: integer, minimum: 0, maximum: 3660}}
      responses:
        "200": {description: Soonest first., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ExpiringBalance"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /transactions:
    get:
      operationId: exportTransactions
      x-role: viewer
      summary: Stream history entries
      description: If the export fails part way, the connection is broken off.
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - {name: account, in: query, description: Also selects the closed accounts that last had it., schema: {type: string}}
        - {name: kind, in: query, schema: {type: array, items: {type: string}}}
        - {name: application, in: query, schema: {type: string}}
        - {name: format, in: query, schema: {type: string, enum: [csv, json], default: csv}}
      responses:
        "200":
          description: A line for each entry. CSV has a header with the same names.
          content: {text/csv: {}, application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ExportedEntry"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /staff:
    get:
      operationId: listStaff
      summary: List the logins by name
      responses:
        "200": {description: All of them., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Member"}}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addStaff
      summary: Give a person a login
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/NewMember"}}}}
      responses:
        "200": {$ref: "#/components/responses/Member"}
        default: {$ref: "#/components/responses/Problem"}
  /staff/{name}:
    parameters:
      - {name: name, in: path, required: true, description: In any letter case., schema: {type: string}}
    patch:
      operationId: changeStaff
      summary: Change what the body names
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/StaffChange"}}}}
      responses:
        "200": {$ref: "#/components/responses/Member"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeStaff
      summary: Remove a login, and end its sign-ins and its token
      responses:
        "200": {$ref: "#/components/responses/None"}
        default: {$ref: "#/components/responses/Problem"}

  /applications:
    get:
      operationId: listApplications
      summary: List applications, without their secrets
      responses:
        "200": {description: All of them., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Application"}}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addApplication
      summary: Add an application; the answer has its secret
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Application"}}}}
      responses:
        "200": {$ref: "#/components/responses/Application"}
        default: {$ref: "#/components/responses/Problem"}
  /applications/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
    patch:
      operationId: changeApplication
      summary: Lay the body over an application
      description: The ID and the secret cannot change here. `null` removes a list.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Application"}}}}
      responses:
        "200": {$ref: "#/components/responses/Application"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeApplication
      summary: Remove an application and end its sessions
      responses:
        "200": {$ref: "#/components/responses/None"}
        default: {$ref: "#/components/responses/Problem"}
  /applications/{id}/secret:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
    post:
      operationId: rotateSecret
      summary: Replace an application's secret; the answer has the new one
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/NewSecret"}}}}
      responses:
        "200": {$ref: "#/components/responses/Application"}
        default: {$ref: "#/components/responses/Problem"}
  /sessions:
    get:
      operationId: listSessions
      summary: List sessions, CORBA agreements and SOAP subscriptions
      responses:
        "200": {description: All that are live., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Session"}}}}}
        default: {$ref: "#/components/responses/Problem"}

  /notifications:
    get:
      operationId: listNotifications
      summary: List network-provisioned notifications
      responses:
        "200": {description: All of them., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Notification"}}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addNotification
      summary: Provision a notification for an application
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/NewNotification"}}}}
      responses:
        "200": {description: The notification., content: {application/json: {schema: {$ref: "#/components/schemas/Notification"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /notifications/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer, format: int32}}
    delete:
      operationId: removeNotification
      summary: Withdraw a notification
      responses:
        "200": {$ref: "#/components/responses/None"}
        default: {$ref: "#/components/responses/Problem"}

  /vouchers:
    get:
      operationId: listVouchers
      x-role: viewer
      summary: List vouchers in the order of their serials
      description: The filters apply after the limit, so a page can be empty and still have a `next`.
      parameters:
        - {name: after, in: query, description: The `next` of the page before., schema: {type: integer, format: int32}}
        - $ref: "#/components/parameters/limit"
        - {name: batch, in: query, schema: {type: string}}
        - {name: status, in: query, schema: {type: string, enum: [active, blocked, expired, spent, destroyed]}}
      responses:
        "200": {description: A page., content: {application/json: {schema: {$ref: "#/components/schemas/VoucherPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: issueVouchers
      summary: Issue vouchers; only this answer has their PINs or codes
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/NewVouchers"}}}}
      responses:
        "200": {description: The vouchers., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Voucher"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /vouchers/find:
    post:
      operationId: findVoucher
      x-role: viewer
      summary: Show the voucher with a code; wrong codes are throttled
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/VoucherCode"}}}}
      responses:
        "200": {description: The voucher., content: {application/json: {schema: {$ref: "#/components/schemas/Voucher"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /vouchers/redeem:
    post:
      operationId: redeemVoucherByCode
      x-role: agent
      summary: Spend the voucher with a code on an account; wrong codes are throttled
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Redemption"}}}}
      responses:
        "200": {$ref: "#/components/responses/Account"}
        default: {$ref: "#/components/responses/Problem"}
  /vouchers/block:
    post:
      operationId: blockVouchers
      x-role: agent
      summary: Keep vouchers from being redeemed; this needs a reason
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/VoucherChange"}}}}
      responses:
        "200": {description: How many were active., content: {application/json: {schema: {$ref: "#/components/schemas/VoucherCount"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /vouchers/unblock:
    post:
      operationId: unblockVouchers
      summary: Make blocked vouchers active again
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/VoucherChange"}}}}
      responses:
        "200": {description: How many were blocked., content: {application/json: {schema: {$ref: "#/components/schemas/VoucherCount"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /vouchers/destroy:
    post:
      operationId: destroyVouchers
      summary: Make vouchers worthless for good
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/VoucherChange"}}}}
      responses:
        "200": {description: How many were active or blocked., content: {application/json: {schema: {$ref: "#/components/schemas/DestructionResult"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /vouchers/{serial}:
    parameters:
      - {name: serial, in: path, required: true, description: Ours or the supplier's., schema: {type: string}}
    get:
      operationId: showVoucher
      x-role: viewer
      summary: Show a voucher
      responses:
        "200": {description: The voucher., content: {application/json: {schema: {$ref: "#/components/schemas/Voucher"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /vouchers/{serial}/redeem:
    parameters:
      - {name: serial, in: path, required: true, description: Ours or the supplier's., schema: {type: string}}
    post:
      operationId: redeemVoucher
      x-role: agent
      summary: Spend a voucher on an account
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Redemption"}}}}
      responses:
        "200": {$ref: "#/components/responses/Account"}
        default: {$ref: "#/components/responses/Problem"}

  /policy:
    get:
      operationId: showPolicy
      x-role: viewer
      summary: Show the settings that an import needs
      responses:
        "200": {description: The settings., content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /import/accounts:
    post:
      operationId: importAccounts
      summary: Open those of a batch of accounts that do not exist
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/AccountImport"}}}}
      responses:
        "200": {$ref: "#/components/responses/Imported"}
        default: {$ref: "#/components/responses/Problem"}
  /import/vouchers:
    post:
      operationId: importVouchers
      summary: Add those of a batch of vouchers whose serials and codes were never used
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/VoucherImport"}}}}
      responses:
        "200": {$ref: "#/components/responses/Imported"}
        default: {$ref: "#/components/responses/Problem"}

  /top-ups/{batch}:
    parameters:
      - {name: batch, in: path, required: true, schema: {type: string, maxLength: 64}, description: "Letters, digits, spaces, dots, - and _. Case does not matter."}
    get:
      operationId: getBatch
      summary: Count the top-ups that a batch has paid
      description: A new name has paid none. A batch that has closed is refused with `already-answered`.
      responses:
        "200": {description: The batch., content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: topUp
      summary: Credit, in one commit, the balances that the batch has not paid yet
      description: An outcome has `exists` if the batch has paid that amount to that balance, and a `refusal` if it has paid another.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/TopUps"}}}}
      responses:
        "200": {$ref: "#/components/responses/Imported"}
        default: {$ref: "#/components/responses/Problem"}

  /backup:
    get:
      operationId: backup
      summary: Stream a backup of a bbolt store
      description: If the backup fails part way, the connection is broken off.
      responses:
        "200": {description: What `parlay restore` reads., content: {application/octet-stream: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /backup/changes:
    get:
      operationId: backupChanges
      summary: Read the commits that follow a point in the journal of a bbolt store
      description: This is what `parlay backup --follow` asks for. Asking confirms that an archive has all up to that point.
      parameters:
        - {name: store, in: query, required: true, description: The store's ID., schema: {type: integer, minimum: 0}}
        - {name: position, in: query, required: true, schema: {type: integer, minimum: 0}}
        - {name: checksum, in: query, required: true, description: "Of the block that ends there, or 0.", schema: {type: integer, minimum: 0}}
      responses:
        "200": {description: "Up to about 4 MiB, as an archive's logs keep them.", content: {application/octet-stream: {}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: The admin token.}

  parameters:
    from: {name: from, in: query, description: "The first day, in the server's zone.", schema: {$ref: "#/components/schemas/Day"}}
    to: {name: to, in: query, description: The last day., schema: {$ref: "#/components/schemas/Day"}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 1000}}

  responses:
    Account: {description: The account as it is now., content: {application/json: {schema: {$ref: "#/components/schemas/Account"}}}}
    Application: {description: The application as it is now., content: {application/json: {schema: {$ref: "#/components/schemas/Application"}}}}
    Imported: {description: "One outcome for each item, in order.", content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Imported"}}}}}
    Member: {description: The login., content: {application/json: {schema: {$ref: "#/components/schemas/Member"}}}}
    None: {description: Done., content: {application/json: {schema: {type: object}}}}
    Problem:
      description: |
        400 refused, 401 wrong token, 403 outside the role or the limit, 404 not found, 409 exists already,
        429 too many wrong tokens, 500 outcome unknown, 503 store unavailable.
      content: {application/json: {schema: {$ref: "#/components/schemas/Problem"}}}

  schemas:
    Amount: {type: string, description: A decimal with at most four places., examples: ["12.50"]}
    Time: {type: string, format: date-time}
    Day: {type: string, format: date}
    Expiry:
      type: string
      description: "`never`, a time, or the last day on which the money can be spent, in the server's zone."
      examples: ["2030-12-31", "2030-12-31 18:00"]
    LastDay:
      type: string
      format: date
      readOnly: true
      description: The last day on which the money can be spent, if `expires` is the end of a day in the server's zone.
    Events:
      type: [array, "null"]
      items: {type: string, enum: [P_AM_CHARGING, P_AM_RECHARGING, P_AM_ACCOUNT_LOW, P_AM_ACCOUNT_ZERO, P_AM_ACCOUNT_DISABLED]}
    Problem:
      type: object
      required: [reason, message]
      properties:
        reason: {type: string, description: "Stable, for programs.", examples: [unknown-subscriber]}
        message: {type: string}

    Account:
      type: object
      required: [address, currency, status, balances, low_threshold, has_pin]
      properties:
        address: {type: string, examples: ["tel:+447700900001"]}
        currency: {type: string}
        status: {type: string, enum: [active, disabled]}
        balances: {type: array, items: {$ref: "#/components/schemas/Balance"}}
        low_threshold: {$ref: "#/components/schemas/Amount"}
        has_pin: {type: boolean}
    Balance:
      type: object
      required: [amount]
      properties:
        type: {type: string, default: main}
        amount: {$ref: "#/components/schemas/Amount"}
        held: {$ref: "#/components/schemas/Amount", readOnly: true, description: "What open holds set aside, if any. It is not part of `amount`."}
        expires: {$ref: "#/components/schemas/Time"}
        last_day: {$ref: "#/components/schemas/LastDay"}
    AccountPage:
      type: object
      required: [accounts]
      properties:
        accounts: {type: array, items: {$ref: "#/components/schemas/Account"}}
        next: {type: string, description: Absent on the last page.}
    NewAccount:
      type: object
      required: [address]
      properties:
        address: {type: string}
        currency: {type: string, description: By default the setting `accounts.currency`.}
        balances: {type: array, items: {$ref: "#/components/schemas/NewBalance"}}
        disabled: {type: boolean}
        low_threshold: {$ref: "#/components/schemas/Amount"}
        pin: {type: string}
    NewBalance:
      type: object
      required: [amount]
      properties:
        type: {type: string, default: main}
        amount: {$ref: "#/components/schemas/Amount"}
        expires: {$ref: "#/components/schemas/Expiry"}
    AccountChange:
      type: object
      properties:
        disabled: {type: boolean}
        low_threshold: {$ref: "#/components/schemas/Amount"}
        default_low_threshold: {type: boolean, description: Go back to the setting `accounts.low_threshold`.}
        pin: {type: string, description: Empty removes it.}
        expires: {$ref: "#/components/schemas/Expiry"}
        type: {type: string, default: main, description: The balance that `expires` is for.}
        reason: {type: string, description: Kept in the history.}
    Closure:
      type: object
      required: [reason]
      properties:
        settlement: {type: string, enum: [payout, forfeit], description: What becomes of the money that is left.}
        reason: {type: string, description: Kept in the history.}
    Closed:
      type: object
      properties:
        address: {type: string}
        currency: {type: string}
        settled:
          type: array
          description: The balances that had money.
          items: {type: object, properties: {type: {type: string}, amount: {$ref: "#/components/schemas/Amount"}}}
        destroyed_vouchers: {type: integer}
    Renumbering:
      type: object
      required: [address]
      properties:
        address: {type: string, description: The new one.}
        reason: {type: string, description: Kept in the history.}

    Report:
      type: object
      properties:
        time_zone: {type: string}
        days: {type: array, items: {$ref: "#/components/schemas/ReportDay"}}
    ReportDay:
      type: object
      properties:
        day: {$ref: "#/components/schemas/Day"}
        currency: {type: string}
        start: {$ref: "#/components/schemas/Amount"}
        totals: {type: object, description: The signed total of each kind of entry., additionalProperties: {$ref: "#/components/schemas/Amount"}}
        end: {$ref: "#/components/schemas/Amount"}
        held: {$ref: "#/components/schemas/Amount"}
    ExportedEntry:
      type: object
      properties:
        address: {type: string, description: "The one that the account has now, or had when it closed."}
        transaction: {type: integer}
        time: {$ref: "#/components/schemas/Time"}
        kind: {type: string}
        currency: {type: string}
        amount: {$ref: "#/components/schemas/Amount"}
        balance_type: {type: string}
        balance: {$ref: "#/components/schemas/Amount"}
        application: {type: string}
        actor: {type: string}
        reference: {type: string}
        text: {type: string}
        related_address: {type: string}
        related_transaction: {type: integer}
        closed: {type: integer, description: "1 for the first account to close at the address, and so on."}
    ExpiringBalance:
      type: object
      properties:
        address: {type: string}
        type: {type: string}
        currency: {type: string}
        amount: {$ref: "#/components/schemas/Amount"}
        last_day: {$ref: "#/components/schemas/Day"}
        expires: {$ref: "#/components/schemas/Time"}

    Role: {type: string, enum: [viewer, agent, admin]}
    Member:
      type: object
      required: [name, role, has_token]
      properties:
        name: {type: string}
        role: {$ref: "#/components/schemas/Role"}
        limit: {$ref: "#/components/schemas/Amount"}
        has_token: {type: boolean}
        password: {type: string, description: Only in the answer that makes a random one.}
        token: {type: string, description: Only in the answer that makes it.}
    StaffChange:
      type: object
      properties: &staffChange
        role: {$ref: "#/components/schemas/Role"}
        limit: {$ref: "#/components/schemas/Amount", description: "The most that an agent may move in one adjustment, in the account's currency."}
        no_limit: {type: boolean}
        password: {type: string, minLength: 12, maxLength: 256}
        new_password: {type: boolean, description: Make a random one.}
        new_token: {type: boolean, description: Make a token in place of any earlier one.}
        no_token: {type: boolean}
    NewMember:
      type: object
      description: Without a `password`, the server makes one.
      required: [name, role]
      properties:
        name: {type: string}
        <<: *staffChange

    Application:
      type: object
      properties:
        id: {type: string, description: Needed to add one.}
        domain_id: {type: string, description: Another name under which it logs in over CORBA. Empty removes it.}
        secret: {type: string, description: The server makes one if it is absent.}
        short_secret: {type: boolean, description: The secret may have fewer than 8 bytes.}
        agreement: {$ref: "#/components/schemas/Agreement"}
        callback_hosts: {type: [array, "null"], items: {type: string}, description: "Names, addresses and CIDR prefixes that callbacks may go to."}
        framework_role: {type: boolean, description: May create and destroy service managers.}
        null_authentication_from: {type: [array, "null"], items: {type: string}, description: CIDR prefixes.}
        trusted_from: {type: [array, "null"], items: {type: string}, description: CIDR prefixes.}
        any_signature: {type: boolean, description: "Over CORBA, any signing algorithm and signature is taken, unchecked."}
        resumes_manager: {type: boolean, description: "Over CORBA, signing again returns its existing manager."}
        verifies_users: {type: boolean, description: Needs no account PINs in Parlay X.}
        repeats_references: {type: boolean, description: A repeated `referenceCode` is not a retry.}
        stale_timestamps: {type: boolean, description: The time in the Huawei SOAP header is not checked.}
    Agreement:
      type: object
      description: What is absent sets no limit, and an empty list allows nothing.
      properties:
        methods: {type: [array, "null"], items: {type: string, examples: [queryBalanceReq]}}
        ranges: {type: [array, "null"], items: {type: string, examples: ["+44770090*"]}}
        rate: {type: integer, description: Calls a second.}
        events: {$ref: "#/components/schemas/Events"}
        plans: {type: [array, "null"], items: {type: string, examples: [P_ADDRESS_PLAN_E164]}}
        notification_ranges: {type: [array, "null"], items: {type: string}}
        currencies: {type: [array, "null"], items: {type: string}}
        history_from: {$ref: "#/components/schemas/Time"}
        history_to: {$ref: "#/components/schemas/Time"}
        max_addresses: {type: integer}
    NewSecret:
      type: object
      properties:
        secret: {type: string, description: The server makes one if it is absent.}
    Session:
      type: object
      properties:
        id: {type: integer}
        application: {type: string}
        carrier: {type: string, description: "`session` for WebSocket, or the protocol that callbacks are pushed over."}
        name: {type: string}
        connected: {type: boolean, description: Has a WebSocket connection to this node.}
        created: {$ref: "#/components/schemas/Time"}
        notifications: {type: integer}
        undelivered: {type: integer}
        dropped: {type: integer, description: Callbacks that were dropped at `limits.undelivered_age`.}
        failing_since: {$ref: "#/components/schemas/Time", description: Set while this node's latest callback has failed.}
        last_error: {type: string, description: Why a callback from this node last failed.}

    NewNotification:
      type: object
      required: [application, events, users]
      properties:
        application: {type: string}
        events: {$ref: "#/components/schemas/Events"}
        users: {type: array, items: {type: string}, description: Addresses and ranges.}
        type: {type: string, default: main, description: "A balance type, or `*` for all."}
    Notification:
      type: object
      properties:
        id: {type: integer, format: int32}
        application: {type: string}
        events: {$ref: "#/components/schemas/Events"}
        users: {type: array, items: {$ref: "#/components/schemas/Watch"}}
    Watch:
      type: object
      properties:
        range: {type: string}
        type: {type: string}

    Voucher:
      type: object
      required: [serial, status, currency, amount, type, created]
      properties:
        serial: {type: integer, format: int32}
        supplier_serial: {type: string, description: "The one on its card, if that is too long or has letters."}
        pin: {type: string}
        code: {type: string}
        has_code: {type: boolean, description: Its code alone redeems it.}
        changed: {$ref: "#/components/schemas/Time"}
        changed_by: {type: string, description: "Who last redeemed, blocked, unblocked or destroyed it, at `changed`."}
        reason: {type: string, description: The reason given for that.}
        repeated: {type: boolean, description: An earlier request with the same `reference` issued it.}
        status: {type: string, enum: [active, blocked, expired, spent, destroyed]}
        currency: {type: string}
        amount: {$ref: "#/components/schemas/Amount"}
        type: {type: string, description: The balance that it credits.}
        owner: {type: string, description: The only account that can redeem it.}
        batch: {type: string}
        created: {$ref: "#/components/schemas/Time"}
        expires: {$ref: "#/components/schemas/Time"}
        last_day: {$ref: "#/components/schemas/LastDay"}
        closed: {$ref: "#/components/schemas/Time"}
        spent_by: {type: string}
    VoucherPage:
      type: object
      required: [vouchers]
      properties:
        vouchers: {type: array, items: {$ref: "#/components/schemas/Voucher"}}
        next: {type: integer, format: int32, description: Absent on the last page.}
    NewVouchers:
      type: object
      required: [amount]
      properties:
        count: {type: integer, minimum: 1, maximum: 1000, default: 1}
        amount: {$ref: "#/components/schemas/Amount"}
        currency: {type: string, description: By default the setting `accounts.currency`.}
        type: {type: string, default: main}
        expires: {$ref: "#/components/schemas/Expiry"}
        owner: {type: string}
        batch: {type: string}
        code: {type: string, enum: [digits, letters], description: "Give each a code that redeems it alone, instead of a PIN."}
        code_length: {type: integer, minimum: 10, maximum: 32, description: By default 15 digits or 12 letters and digits.}
        reference: {type: string, description: "The same request again issues nothing for 30 days, and gets the same answer for one."}
    Redemption:
      type: object
      required: [address]
      properties:
        address: {type: string}
        pin: {type: string, description: Checked if it is given.}
        code: {type: string, description: Instead of a serial in the path.}
    VoucherCode:
      type: object
      required: [code]
      properties:
        code: {type: string}
    VoucherChange:
      type: object
      description: Serials or a batch. If a single serial is unknown or spent, nothing changes.
      properties:
        serials: {type: array, maxItems: 1000, items: {type: integer, format: int32}}
        select: {type: array, maxItems: 1000, items: {type: string, examples: ["SN-0007", "100..199"]}, description: "Serials of either kind, and ranges."}
        batch: {type: string}
        reason: {type: string}
        skip_spent: {type: boolean, description: Pass over spent vouchers instead of refusing.}
    VoucherCount:
      type: object
      properties:
        selected: {type: integer}
        changed: {type: integer}
    DestructionResult:
      type: object
      properties:
        selected: {type: integer}
        destroyed: {type: integer}

    Policy:
      type: object
      required: [time_zone, balance_types]
      properties:
        country_code: {type: string}
        numbers: {type: string, enum: [national, international]}
        time_zone: {type: string}
        currency: {type: string}
        balance_types: {type: array, items: {type: string}, description: Those beside `main`.}
    AccountImport:
      type: object
      required: [items]
      properties:
        items: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/ImportedAccount"}}
        dry_run: {type: boolean}
    VoucherImport:
      type: object
      required: [items]
      properties:
        items: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/ImportedVoucher"}}
        dry_run: {type: boolean}
    ImportedAccount:
      type: object
      required: [address, currency]
      properties:
        address: {type: string}
        currency: {type: string}
        disabled: {type: boolean}
        pin: {type: string}
        low_threshold: {$ref: "#/components/schemas/Amount"}
        balances: {type: array, items: {$ref: "#/components/schemas/Balance"}}
    ImportedVoucher:
      type: object
      description: It needs a serial of either kind or a `code`. Unless it is `spent`, it needs `currency`, `amount`, and `pin` or `code`.
      properties:
        spent: {type: boolean, description: "It was used elsewhere. It is not added, and is refused if it can still be spent here."}
        serial: {type: integer, format: int32}
        supplier_serial: {type: string}
        pin: {type: string}
        code: {type: string}
        batch: {type: string}
        currency: {type: string}
        amount: {$ref: "#/components/schemas/Amount"}
        type: {type: string, default: main}
        expires: {$ref: "#/components/schemas/Time"}
        owner: {type: string}
    TopUps:
      type: object
      required: [items]
      properties:
        items:
          type: array
          maxItems: 1000
          items:
            type: object
            required: [address, currency, amount]
            properties:
              address: {type: string}
              currency: {type: string}
              amount: {$ref: "#/components/schemas/Amount", description: An item of 0 is passed over.}
              type: {type: string, default: main}
        reason: {type: string, description: For the history. The default is the batch's name.}
        keep_expiry: {type: boolean}
        dry_run: {type: boolean}
    Batch:
      type: object
      properties:
        paid: {type: integer}
        until: {$ref: "#/components/schemas/Time", description: "When it closes, because its first reference lapses."}
    Imported:
      type: object
      description: Empty for an item that was added, or would be.
      properties:
        exists: {type: boolean, description: It was there before and is left as it is.}
        differs: {type: boolean, description: "It is not, or no longer, as the item has it."}
        refusal: {type: string, description: Why it cannot be added.}
