-- The step from version 1 to version 2. A new database takes it too, after schema.sql.
update parlay.meta set version = 2;

-- An account's ID is id, or else its address. Entries (in their column address), their links
-- and references name an account by its ID, so a change of address rewrites one row. The
-- address of a closed account starts with a tilde.
alter table parlay.accounts
    add id          text collate "C",
    add last_refund bigint,
    add holds       json; -- [{"number", "type", "amount", "expired", "deadline" in Unix milliseconds, "application", "reference"}]
create unique index accounts_id on parlay.accounts (id) where id is not null;

create function parlay.address_of(account text) returns text language plpgsql stable strict as $$
begin
    return coalesce((select address from parlay.accounts where id = account collate "C"), account);
end $$;

alter table parlay.entries
    add related_account text,
    add related         bigint,
    add deadline        timestamptz,
    add expiry_moved    boolean,
    add actor           text;

-- The number of an account's last entry before a moment. Time never falls from one
-- entry to the next, so bisection finds it. Entries that were trimmed count as before.
drop function parlay.last_entry_before;
create function parlay.last_entry_before(id text, latest bigint, moment timestamptz) returns bigint
language plpgsql stable as $$
declare
    low    bigint := 0;
    high   bigint := latest;
    middle bigint;
begin
    while low < high loop
        middle := (low + high + 1) / 2;
        if (select time >= moment from parlay.entries where address = id collate "C" and number = middle) then
            high := middle - 1;
        else
            low := middle;
        end if;
    end loop;
    return low;
end $$;

create table parlay.refs (
    entry   bigint not null,
    ending  bigint not null,
    until   bigint not null, -- in Unix seconds
    key     bytea primary key,
    content bytea not null,
    account text not null
);
create index refs_until on parlay.refs (until);

-- The entries of each quarter hour, counted and added up. A batch only appends to
-- new_totals, so nodes share no row; they fold those into totals in the background.
create table parlay.totals (
    start    timestamptz not null,
    currency text not null,
    kind     text not null,
    entries  bigint not null,
    amount   numeric not null, -- a decimal
    primary key (start, currency, kind)
);
create table parlay.new_totals (like parlay.totals, id bigint generated always as identity primary key);

-- What retention has removed by now counts as an opening at the start of the year 1.
insert into parlay.totals
select date_bin('15 minutes', e.time, timestamptz 'epoch'), a.currency, e.kind, count(*), sum(e.amount) * 0.0001
from parlay.entries e join parlay.accounts a on a.address = e.address
group by 1, 2, 3;
insert into parlay.totals
select '0001-01-01 00:00Z', currency, 'opening', 0, sum(amount)
from (select currency, amount from parlay.balances union all select currency, -amount from parlay.totals) both_sides
group by currency having sum(amount) <> 0;

-- These still have one row for each id. generation.go says why their keys have a second part.
alter table parlay.nodes add generation bigint not null default 0;
update parlay.nodes set generation = batches / 128;
alter table parlay.nodes drop constraint nodes_pkey, add primary key (id, generation);
alter table parlay.mailboxes add generation bigint not null default 0;
update parlay.mailboxes set generation = (posted + acknowledged) / 128;
alter table parlay.mailboxes drop constraint mailboxes_pkey, add primary key (id, generation);

create view parlay.holds as
select a.address, h.number, h.type as balance_type, a.currency, h.amount * 0.0001 as amount,
       timestamptz 'epoch' + h.deadline / 1000 * interval '1 s' + h.deadline % 1000 * interval '1 ms' as deadline, h.application, h.reference
from parlay.accounts a, json_to_recordset(a.holds) as h (number bigint, type text, amount bigint, deadline bigint, application text, reference text);

-- A function would run with the reader's rights, so this view does without address_of.
create or replace view parlay.history as
select a.address, e.number, e.time, e.kind, e.balance_type, a.currency,
       e.amount * 0.0001 as amount, e.balance * 0.0001 as balance, e.expires, e.application, e.reference, e.text,
       e.actor,
       coalesce((select r.address from parlay.accounts r where r.id = e.related_account collate "C"), e.related_account) as related_address,
       e.related
from parlay.entries e join (
    select address as id, address, currency from parlay.accounts where id is null
    union all
    select id, address, currency from parlay.accounts where id is not null
) a on a.id = e.address;
