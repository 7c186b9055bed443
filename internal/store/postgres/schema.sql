-- Version 1. Amounts in the tables are ten-thousandths; the views at the end, which
-- are the ones meant for reports, have them as decimals. Keys sort by their bytes.
-- Every table has a primary key, without which logical replication refuses changes.

-- One row. Every batch reads version once it has passed the gate (lock.go), so a
-- migration that takes the gate exclusively and raises it stops all older nodes.
-- trimmed says that retention has removed history.
create table parlay.meta (version integer primary key, trimmed boolean not null);
insert into parlay.meta values (1, false);

-- The main balance has columns, so that the usual change parses nothing. The free
-- space lets a change stay on its page and leave the indexes alone.
create table parlay.accounts (
    address     text collate "C" primary key,
    currency    text not null,
    disabled    boolean not null,
    low         bigint,
    pin         text not null,
    entries     bigint not null,
    updated     timestamptz,
    amount      bigint not null check (amount >= 0),
    expires     timestamptz,
    others      json, -- [{"type", "amount", "expires" in Unix milliseconds}]
    next_expiry timestamptz
) with (fillfactor = 80);
create index accounts_due on parlay.accounts (next_expiry, address) where next_expiry is not null;

create table parlay.entries (
    number       bigint not null,
    time         timestamptz not null,
    amount       bigint not null,
    balance      bigint not null check (balance >= 0),
    expires      timestamptz,
    address      text collate "C" not null,
    kind         text not null,
    balance_type text not null,
    application  text not null,
    reference    text not null,
    text         text not null,
    primary key (address, number)
);
create index entries_time on parlay.entries (time);

-- The number of an account's last entry before a moment. Time never falls from one
-- entry to the next, so bisection finds it. Entries that were trimmed count as before.
create function parlay.last_entry_before(account text, moment timestamptz) returns bigint
language plpgsql stable as $$
declare
    low    bigint := 0;
    high   bigint := (select entries from parlay.accounts where address = account collate "C");
    middle bigint;
begin
    while low < high loop
        middle := (low + high + 1) / 2;
        if (select time >= moment from parlay.entries where address = account collate "C" and number = middle) then
            high := middle - 1;
        else
            low := middle;
        end if;
    end loop;
    return low;
end $$;

create table parlay.mailboxes (
    id           bigint primary key,
    posted       bigint not null,
    acknowledged bigint not null,
    last_call    bigint not null
) with (fillfactor = 50);

-- A row is a run of messages from one batch, up to the sequence number last. If any
-- of them answers a call, replier is the node that took the call.
create table parlay.messages (
    mailbox bigint not null,
    last    bigint not null,
    replier bigint,
    bodies  bytea not null, -- each after its length, which is a varint
    primary key (mailbox, last)
);
alter table parlay.messages alter bodies set storage external;

create table parlay.rows (
    name  text collate "C" not null,
    key   text collate "C" not null,
    value json not null,
    primary key (name, key)
);

-- The catalog rows that recent batches wrote. Versions count those batches.
create table parlay.catalog_changes (
    version bigint not null,
    name    text collate "C" not null,
    key     text collate "C" not null,
    primary key (version, name, key)
);

-- A row for each run of a node, with the number of batches that it has committed.
create table parlay.nodes (
    id        bigint primary key,
    host      text not null,
    connected timestamptz not null,
    batches   bigint not null
) with (fillfactor = 10);

-- A claim holds while some connection has the advisory lock of its lease. None
-- outlives a restart, so they need no log.
create unlogged table parlay.claims (
    mailbox bigint primary key,
    lease   bigint not null
);

create view parlay.balances as
select a.address, b.balance_type, a.currency, b.amount * 0.0001 as amount, b.expires, a.disabled
from parlay.accounts a, lateral (
    select 'main' as balance_type, a.amount, a.expires
    union all
    select o.type, o.amount, timestamptz 'epoch' + o.expires / 1000 * interval '1 s' + o.expires % 1000 * interval '1 ms'
    from json_to_recordset(a.others) as o (type text, amount bigint, expires bigint)
) b;

create view parlay.history as
select e.address, e.number, e.time, e.kind, e.balance_type, a.currency,
       e.amount * 0.0001 as amount, e.balance * 0.0001 as balance, e.expires, e.application, e.reference, e.text
from parlay.entries e join parlay.accounts a using (address);
