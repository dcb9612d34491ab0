language: reason
types:
  aliases:
    - ids->array<id>
    - id->string
  containerized:
    - many->array
    - chain->list
    - maybe->option
  base:
    - Uuid->id
    - Mood->string
    - Timestamptz->Js.Date.t
  nested:
    - Array->list
  qualified:
    - order_lines.status->Status.t
    - order_lines.coupon->couponCode
  imports:
    - Status->./status.ts
annotations:
  alias-ppx:
    - decco
  type-ppx:
    - decco
    - bs.deriving jsConverter
hiding:
  tables:
    - sessions
  keys:
    - tenant_id
  qualified:
    users:
      - password_hash
