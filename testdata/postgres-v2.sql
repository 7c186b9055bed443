-- keys: {"Session":"6.ZBPQVVGJKJXLIRPBN5TVSO4VYL","Ended":"2.KAFLD7LK565UWOWIR62L5SRUOV","DiscoveryKey":"P_DISCOVERY/demo/3QMKB65FNW7XIKXM4ENLOJR7KX","AdminToken":"EPNFDRSQWPRGYC7OT6XA6FZ2TG","ConsoleURL":"http://127.0.0.1:35199","Cookie":"parlay35199=NUK6DA7ZPM65VX4UDJJ666G5OA","Owned":2030141576,"Spent":1018500608,"Destroyed":1217036784,"Format":2,"Payments":"7.SXAEWBFDS7QHGX4I7XDIJX4UMB","StaffToken":"staff.ada.H5J6CLKDEPO6AKW5QMKLPI3PXW","StaffPassword":"jeu35-q63hm-yahvh-xe2mj","Code":"E5VXG5VY7EQS","Webhook":"wh_MDDZ3646XG22DSABRD2ARCG4SL"}
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA parlay;
CREATE FUNCTION parlay.address_of(account text) RETURNS text
    LANGUAGE plpgsql STABLE STRICT
    AS $$
begin
    return coalesce((select address from parlay.accounts where id = account collate "C"), account);
end $$;
CREATE FUNCTION parlay.last_entry_before(id text, latest bigint, moment timestamp with time zone) RETURNS bigint
    LANGUAGE plpgsql STABLE
    AS $$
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
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE parlay.accounts (
    address text NOT NULL COLLATE pg_catalog."C",
    currency text NOT NULL,
    disabled boolean NOT NULL,
    low bigint,
    pin text NOT NULL,
    entries bigint NOT NULL,
    updated timestamp with time zone,
    amount bigint NOT NULL,
    expires timestamp with time zone,
    others json,
    next_expiry timestamp with time zone,
    id text COLLATE pg_catalog."C",
    last_refund bigint,
    holds json,
    CONSTRAINT accounts_amount_check CHECK ((amount >= 0))
)
WITH (fillfactor='80');
CREATE VIEW parlay.balances AS
 SELECT a.address,
    b.balance_type,
    a.currency,
    ((b.amount)::numeric * 0.0001) AS amount,
    b.expires,
    a.disabled
   FROM parlay.accounts a,
    LATERAL ( SELECT 'main'::text AS balance_type,
            a.amount,
            a.expires
        UNION ALL
         SELECT o.type,
            o.amount,
            (('1970-01-01 00:00:00+00'::timestamp with time zone + (((o.expires / 1000))::double precision * '00:00:01'::interval)) + (((o.expires % (1000)::bigint))::double precision * '00:00:00.001'::interval))
           FROM json_to_recordset(a.others) o(type text, amount bigint, expires bigint)) b;
CREATE TABLE parlay.catalog_changes (
    version bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C"
);
CREATE UNLOGGED TABLE parlay.claims (
    mailbox bigint NOT NULL,
    lease bigint NOT NULL
);
CREATE TABLE parlay.entries (
    number bigint NOT NULL,
    "time" timestamp with time zone NOT NULL,
    amount bigint NOT NULL,
    balance bigint NOT NULL,
    expires timestamp with time zone,
    address text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL,
    balance_type text NOT NULL,
    application text NOT NULL,
    reference text NOT NULL,
    text text NOT NULL,
    related_account text,
    related bigint,
    deadline timestamp with time zone,
    expiry_moved boolean,
    actor text,
    CONSTRAINT entries_balance_check CHECK ((balance >= 0))
);
CREATE VIEW parlay.history AS
 SELECT a.address,
    e.number,
    e."time",
    e.kind,
    e.balance_type,
    a.currency,
    ((e.amount)::numeric * 0.0001) AS amount,
    ((e.balance)::numeric * 0.0001) AS balance,
    e.expires,
    e.application,
    e.reference,
    e.text,
    e.actor,
    parlay.address_of(e.related_account) AS related_address,
    e.related
   FROM (parlay.entries e
     JOIN ( SELECT accounts.address AS id,
            accounts.address,
            accounts.currency
           FROM parlay.accounts
          WHERE (accounts.id IS NULL)
        UNION ALL
         SELECT accounts.id,
            accounts.address,
            accounts.currency
           FROM parlay.accounts
          WHERE (accounts.id IS NOT NULL)) a ON ((a.id = e.address)));
CREATE VIEW parlay.holds AS
 SELECT a.address,
    h.number,
    h.type AS balance_type,
    a.currency,
    ((h.amount)::numeric * 0.0001) AS amount,
    (('1970-01-01 00:00:00+00'::timestamp with time zone + (((h.deadline / 1000))::double precision * '00:00:01'::interval)) + (((h.deadline % (1000)::bigint))::double precision * '00:00:00.001'::interval)) AS deadline,
    h.application,
    h.reference
   FROM parlay.accounts a,
    LATERAL json_to_recordset(a.holds) h(number bigint, type text, amount bigint, deadline bigint, application text, reference text);
CREATE TABLE parlay.mailboxes (
    id bigint NOT NULL,
    posted bigint NOT NULL,
    acknowledged bigint NOT NULL,
    last_call bigint NOT NULL,
    generation bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='50');
CREATE TABLE parlay.messages (
    mailbox bigint NOT NULL,
    last bigint NOT NULL,
    replier bigint,
    bodies bytea NOT NULL
);
ALTER TABLE ONLY parlay.messages ALTER COLUMN bodies SET STORAGE EXTERNAL;
CREATE TABLE parlay.meta (
    version integer NOT NULL,
    trimmed boolean NOT NULL
);
CREATE TABLE parlay.new_totals (
    start timestamp with time zone NOT NULL,
    currency text NOT NULL,
    kind text NOT NULL,
    entries bigint NOT NULL,
    amount numeric NOT NULL,
    id bigint NOT NULL
);
ALTER TABLE parlay.new_totals ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME parlay.new_totals_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE parlay.nodes (
    id bigint NOT NULL,
    host text NOT NULL,
    connected timestamp with time zone NOT NULL,
    batches bigint NOT NULL,
    generation bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='10');
CREATE TABLE parlay.refs (
    entry bigint NOT NULL,
    ending bigint NOT NULL,
    until bigint NOT NULL,
    key bytea NOT NULL,
    content bytea NOT NULL,
    account text NOT NULL
);
CREATE TABLE parlay.rows (
    name text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    value json NOT NULL
);
CREATE TABLE parlay.totals (
    start timestamp with time zone NOT NULL,
    currency text NOT NULL,
    kind text NOT NULL,
    entries bigint NOT NULL,
    amount numeric NOT NULL
);
INSERT INTO parlay.accounts VALUES ('sip:dan@example.com', 'JPY', true, NULL, '', 1, '2026-06-03 12:00:00+00', 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+12025550102', 'USD', false, NULL, '', 2, '2026-06-03 12:00:00+00', 1020000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+12025550103', 'USD', false, NULL, '6VsHICwOtFR73b7uwaS95+mkQFhsn+htyYTuVvZDclU', 2, '2026-06-03 12:00:00+00', 1010000, '2026-07-03 12:00:00+00', NULL, '2026-07-03 12:00:00+00', '#EDEGDIPTNQQ2O2QX', NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+12025550111', 'USD', false, NULL, '4G2zoMBq3PMl0Trm+uXIknmmJigDCYYwnGT3L92a464', 10, '2026-06-03 12:00:00+00', 710000, NULL, NULL, '2026-06-03 12:30:00+00', 'tel:+12025550101', 3, '[{"number":8,"type":"main","amount":250000,"deadline":1780489800000,"application":"demo","reference":"room"}]');
INSERT INTO parlay.accounts VALUES ('tel:+447700900001', 'EUR', false, NULL, '', 73, '2026-06-03 12:00:00+00', 1000000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900002', 'EUR', false, NULL, 'Vs07U1nHMxME8eeHz9Eccdlwlat3DySKkJQh8JxTI84', 1, '2026-06-01 12:00:00+00', 25000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900003', 'EUR', true, NULL, '', 1, '2026-06-01 12:00:00+00', 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900010', 'GBP', false, 20000, 'TEWKbI59D5wOdga6XfdXEjgYBbXnCymjlAQOF7izlO8', 9, '2026-06-03 12:00:00+00', 1099511707777, NULL, '[{"type":"Voice","amount":0},{"type":"SMS","amount":10000,"expires":1780491600000}]', '2026-06-03 13:00:00+00', NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('~tel:+12025550103 closed 1', 'USD', true, NULL, '', 4, '2026-06-03 12:00:00+00', 0, NULL, NULL, NULL, 'tel:+12025550103', NULL, NULL);
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '4');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'local');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '1');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '5');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '8/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '6/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'shop');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '7');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.provisions', '1');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '4/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'demo');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '8');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '6');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '2');
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 0, 0, NULL, 'sip:dan@example.com', 'disable', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, 'tel:+12025550102', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', 20000, 1020000, NULL, 'tel:+12025550102', 'credit', 'main', 'operator', 'bonus/+12025550102', 'bonus', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, '#EDEGDIPTNQQ2O2QX', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', 10000, 1010000, '2026-07-03 12:00:00+00', '#EDEGDIPTNQQ2O2QX', 'credit', 'main', 'demo', 'longer', '', NULL, NULL, NULL, true, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, 'tel:+12025550101', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', -100000, 900000, NULL, 'tel:+12025550101', 'debit', 'main', 'demo', 'order', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-03 12:00:00+00', 40000, 940000, NULL, 'tel:+12025550101', 'refund', 'main', 'demo', '', '', NULL, 2, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (4, '2026-06-03 12:00:00+00', 30000, 970000, NULL, 'tel:+12025550101', 'transfer-in', 'main', 'demo', 'gift', '', 'tel:+12025550103', 2, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (5, '2026-06-03 12:00:00+00', -50000, 920000, NULL, 'tel:+12025550101', 'hold', 'main', 'demo', 'call', '', NULL, NULL, '2026-06-03 12:05:00+00', NULL, NULL);
INSERT INTO parlay.entries VALUES (6, '2026-06-03 12:00:00+00', 50000, 970000, NULL, 'tel:+12025550101', 'release', 'main', 'demo', 'call', '', NULL, 5, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (7, '2026-06-03 12:00:00+00', -10000, 960000, NULL, 'tel:+12025550101', 'capture', 'main', 'demo', 'call', '', NULL, 5, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (8, '2026-06-03 12:00:00+00', -200000, 760000, NULL, 'tel:+12025550101', 'hold', 'main', 'demo', 'room', '', NULL, NULL, '2026-06-03 12:05:00+00', NULL, NULL);
INSERT INTO parlay.entries VALUES (9, '2026-06-03 12:00:00+00', -50000, 710000, NULL, 'tel:+12025550101', 'extend', 'main', 'demo', 'room', '', NULL, 8, '2026-06-03 12:30:00+00', NULL, NULL);
INSERT INTO parlay.entries VALUES (10, '2026-06-03 12:00:00+00', 0, 710000, NULL, 'tel:+12025550101', 'renumber', 'main', 'operator', 'tel:+12025550101', 'ported', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-01 12:00:00+00', 1000000, 1000000, NULL, 'tel:+447700900001', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-01 12:00:00+00', -100, 999900, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-01 12:00:00+00', -100, 999800, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (4, '2026-06-01 12:00:00+00', -100, 999700, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (5, '2026-06-01 12:00:00+00', -100, 999600, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (6, '2026-06-01 12:00:00+00', -100, 999500, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (7, '2026-06-01 12:00:00+00', -100, 999400, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (8, '2026-06-01 12:00:00+00', -100, 999300, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (9, '2026-06-01 12:00:00+00', -100, 999200, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (10, '2026-06-01 12:00:00+00', -100, 999100, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (11, '2026-06-01 12:00:00+00', -100, 999000, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (12, '2026-06-01 12:00:00+00', -100, 998900, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (13, '2026-06-01 12:00:00+00', -100, 998800, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (14, '2026-06-01 12:00:00+00', -100, 998700, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (15, '2026-06-01 12:00:00+00', -100, 998600, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (16, '2026-06-01 12:00:00+00', -100, 998500, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (17, '2026-06-01 12:00:00+00', -100, 998400, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (18, '2026-06-01 12:00:00+00', -100, 998300, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (19, '2026-06-01 12:00:00+00', -100, 998200, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (20, '2026-06-01 12:00:00+00', -100, 998100, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (21, '2026-06-01 12:00:00+00', -100, 998000, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (22, '2026-06-01 12:00:00+00', -100, 997900, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (23, '2026-06-01 12:00:00+00', -100, 997800, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (24, '2026-06-01 12:00:00+00', -100, 997700, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (25, '2026-06-01 12:00:00+00', -100, 997600, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (26, '2026-06-01 12:00:00+00', -100, 997500, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (27, '2026-06-01 12:00:00+00', -100, 997400, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (28, '2026-06-01 12:00:00+00', -100, 997300, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (29, '2026-06-01 12:00:00+00', -100, 997200, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (30, '2026-06-01 12:00:00+00', -100, 997100, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (31, '2026-06-01 12:00:00+00', -100, 997000, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (32, '2026-06-01 12:00:00+00', -100, 996900, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (33, '2026-06-01 12:00:00+00', -100, 996800, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (34, '2026-06-01 12:00:00+00', -100, 996700, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (35, '2026-06-01 12:00:00+00', -100, 996600, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (36, '2026-06-01 12:00:00+00', -100, 996500, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (37, '2026-06-01 12:00:00+00', -100, 996400, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (38, '2026-06-01 12:00:00+00', -100, 996300, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (39, '2026-06-01 12:00:00+00', -100, 996200, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (40, '2026-06-01 12:00:00+00', -100, 996100, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (41, '2026-06-01 12:00:00+00', -100, 996000, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (42, '2026-06-01 12:00:00+00', -100, 995900, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (43, '2026-06-01 12:00:00+00', -100, 995800, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (44, '2026-06-01 12:00:00+00', -100, 995700, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (45, '2026-06-01 12:00:00+00', -100, 995600, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (46, '2026-06-01 12:00:00+00', -100, 995500, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (47, '2026-06-01 12:00:00+00', -100, 995400, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (48, '2026-06-01 12:00:00+00', -100, 995300, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (49, '2026-06-01 12:00:00+00', -100, 995200, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (50, '2026-06-01 12:00:00+00', -100, 995100, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (51, '2026-06-01 12:00:00+00', -100, 995000, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (52, '2026-06-01 12:00:00+00', -100, 994900, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (53, '2026-06-01 12:00:00+00', -100, 994800, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (54, '2026-06-01 12:00:00+00', -100, 994700, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (55, '2026-06-01 12:00:00+00', -100, 994600, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (56, '2026-06-01 12:00:00+00', -100, 994500, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (57, '2026-06-01 12:00:00+00', -100, 994400, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (58, '2026-06-01 12:00:00+00', -100, 994300, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (59, '2026-06-01 12:00:00+00', -100, 994200, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (60, '2026-06-01 12:00:00+00', -100, 994100, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (61, '2026-06-01 12:00:00+00', -100, 994000, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (62, '2026-06-01 12:00:00+00', -100, 993900, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (63, '2026-06-01 12:00:00+00', -100, 993800, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (64, '2026-06-01 12:00:00+00', -100, 993700, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (65, '2026-06-01 12:00:00+00', -100, 993600, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (66, '2026-06-01 12:00:00+00', -100, 993500, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (67, '2026-06-01 12:00:00+00', -100, 993400, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (68, '2026-06-01 12:00:00+00', -100, 993300, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (69, '2026-06-01 12:00:00+00', -100, 993200, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (70, '2026-06-01 12:00:00+00', -100, 993100, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (71, '2026-06-01 12:00:00+00', -100, 993000, NULL, 'tel:+447700900001', 'debit', 'main', 'demo', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (72, '2026-06-03 12:00:00+00', -3000, 990000, NULL, 'tel:+447700900001', 'debit', 'main', 'ringtones', '', 'ringtone', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (73, '2026-06-03 12:00:00+00', 10000, 1000000, NULL, 'tel:+447700900001', 'credit', 'main', 'operator', '', 'goodwill', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-01 12:00:00+00', 25000, 25000, NULL, 'tel:+447700900002', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-01 12:00:00+00', 0, 0, NULL, 'tel:+447700900003', 'disable', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-01 12:00:00+00', 1099511627777, 1099511627777, NULL, 'tel:+447700900010', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-01 12:00:00+00', 70000, 70000, '2026-06-02 12:00:00+00', 'tel:+447700900010', 'opening', 'Voice', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-01 12:00:00+00', 10000, 10000, '2026-06-03 13:00:00+00', 'tel:+447700900010', 'opening', 'SMS', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (4, '2026-06-01 12:00:00+00', 0, 1099511627777, NULL, 'tel:+447700900010', 'disable', 'main', 'operator', '', 'lost', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (5, '2026-06-01 12:00:00+00', 0, 1099511627777, NULL, 'tel:+447700900010', 'enable', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (6, '2026-06-01 12:00:00+00', 0, 1099511627777, NULL, 'tel:+447700900010', 'change', 'main', 'operator', 'low,pin', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (7, '2026-06-03 12:00:00+00', -70000, 0, NULL, 'tel:+447700900010', 'expiry', 'Voice', '', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (8, '2026-06-03 12:00:00+00', 50000, 1099511677777, NULL, 'tel:+447700900010', 'voucher', 'main', 'operator', '', 'voucher 1018500608', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (9, '2026-06-03 12:00:00+00', 30000, 1099511707777, NULL, 'tel:+447700900010', 'credit', 'main', 'demo', 'r-1', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, 'tel:+12025550103', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', -30000, 970000, NULL, 'tel:+12025550103', 'transfer-out', 'main', 'demo', 'gift', '', 'tel:+12025550101', 4, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-03 12:00:00+00', -970000, 0, NULL, 'tel:+12025550103', 'payout', 'main', 'operator', '', 'left', NULL, NULL, NULL, NULL, 'ada');
INSERT INTO parlay.entries VALUES (4, '2026-06-03 12:00:00+00', 0, 0, NULL, 'tel:+12025550103', 'close', 'main', 'operator', '', 'left', NULL, NULL, NULL, NULL, 'ada');
INSERT INTO parlay.mailboxes VALUES (7, 2, 0, 2, 0);
INSERT INTO parlay.mailboxes VALUES (4, 2, 0, 0, 0);
INSERT INTO parlay.mailboxes VALUES (5, 1, 0, 1, 0);
INSERT INTO parlay.mailboxes VALUES (6, 8, 1, 6, 0);
INSERT INTO parlay.messages VALUES (7, 2, NULL, '\x040100009024020200910106b5aad4bacc590480c8d6d5d167bf9a0cc0ee6d555344a0a0a0a464656d6f');
INSERT INTO parlay.messages VALUES (4, 2, NULL, '\x7100000490020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca017000000490020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca01');
INSERT INTO parlay.messages VALUES (5, 1, NULL, '\x2f0101009004b174656c3a2b343437373030393030303130a3474250a009cf000000dc6acfac00cf0000c9c467c90400');
INSERT INTO parlay.messages VALUES (6, 8, NULL, '\x0802ce3b9aca0100900803ce3b9aca000090320404009101020a9204939605ad2b343437373030393030303031a00000a00095a345555200cd26ac02a872696e67746f6e65720000049101020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca014b0505009101030b920501b2696e73756666696369656e742d66756e6473d92c696e73756666696369656e742066756e64733a207468652062616c616e6365206973204555522039392e3030570600009001b4505f554e4b4e4f574e5f5355425343524942455200d927757365723a207468657265206973206e6f206163636f756e74202b343437373030393030303939b2756e6b6e6f776e2d73756273637269626572710000049101020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca00');
INSERT INTO parlay.meta VALUES (2, false);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'voucher', 1, 5, 1);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'capture', 1, -1, 2);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'debit', 1, -10, 3);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'refund', 1, 4, 4);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'change', 1, 0, 5);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'credit', 1, 1, 6);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'credit', 1, 3, 7);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'expiry', 1, -7, 8);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'release', 1, 5, 9);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'disable', 1, 0, 10);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'opening', 2, 102.5, 11);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'close', 1, 0, 12);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'credit', 2, 3, 13);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'extend', 1, -5, 14);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'opening', 4, 400, 15);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'payout', 1, -97, 16);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'renumber', 1, 0, 17);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'disable', 1, 0, 18);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'enable', 1, 0, 19);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'opening', 3, 109951170.7777, 20);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'debit', 1, -0.3, 21);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'JPY', 'disable', 1, 0, 22);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'hold', 2, -25, 23);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'transfer-in', 1, 3, 24);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'transfer-out', 1, -3, 25);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'debit', 70, -0.7, 26);
INSERT INTO parlay.refs VALUES (73, 0, 1780660800, '\x0014ffad376800fab200ad67', '\xaf5a41c7f8ec6a7d8b', 'tel:+447700900001');
INSERT INTO parlay.refs VALUES (9, 0, 1780574400, '\x062eb47d754eed116b532f51', '\x17c7b0d5fc6e34df1879c479e88638f18e98', 'tel:+447700900010');
INSERT INTO parlay.refs VALUES (8, 0, 1783081800, '\x20e7466ee5260c7f0a1cc0a0', '\x32eb41dd99932d8275', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (2, 0, 1812024000, '\x4089d0eb1ff9c2ab5fb8922e', '\x5ee1e2b6c48b327ca8', 'tel:+12025550102');
INSERT INTO parlay.refs VALUES (5, 6, 1783080000, '\x7517d789f7dc95450df6c83e', '\xebc829bb7bd5e7758c', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\x886219bf8e1201737386fee5', '\xff7ac5283aac49d4f3', '#EDEGDIPTNQQ2O2QX');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\xa9c704113c78ee0aef5a56a2', '\xd543bddeac7ee41526', 'tel:+12025550103');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\xb83b42f785b404dde591a0d9', '\xe226a6097c2cef9ec3', 'tel:+12025550101');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong IjyimGS74aTFgC2Hgyb1tqOM5ImJ5Z2wahJ43iAKPjU', '{"table":"vouchers.wrong","key":"IjyimGS74aTFgC2Hgyb1tqOM5ImJ5Z2wahJ43iAKPjU"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780574400000 vouchers.seeds DenGN2wjLLNa3N3BNWQ7brOIPXEJefi/wiBJeS+vOyA', '{"table":"vouchers.seeds","key":"DenGN2wjLLNa3N3BNWQ7brOIPXEJefi/wiBJeS+vOyA"}');
INSERT INTO parlay.rows VALUES ('topup.batches', 'bonus', '{"paid":1,"until":"2027-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1018500608', '{"id":1018500608,"state":"spent","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"Zc5wVx3KeRMj6I+9PK8+tLryzr/5gbI6SaW2mWgkl3U","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+447700900010","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('vouchers.issues', 'DenGN2wjLLNa3N3BNWQ7brOIPXEJefi/wiBJeS+vOyA', '{"until":"2026-07-03T12:00:00Z","value":{"terms":"1 1.00 \"USD\" \"\" -62135596800000 \"tel:+12025550101\" \"\" \"letters\" 12","ids":[1524549356]}}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '7', '{"application":"demo","carrier":"session","secret":"zPXqbdrw8NOorLg7nbLbWUTaFsSHmONkzDX8T8NcF3E=","created":"2026-06-03T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T13:00:00Z"}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '4/1000000001', '{"events":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"users":[{"range":"tel:+447700900001","type":"*"}],"given":{"ChargingEvents":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":"*"}]},"callbacks":["http://127.0.0.1:34415"]}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488060000 logins 192.0.2.1/32 "shop"', '{"table":"logins","key":"192.0.2.1/32 \"shop\""}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 pins.wrong tel:+447700900002', '{"table":"pins.wrong","key":"tel:+447700900002"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001783080000000 vouchers.issues DenGN2wjLLNa3N3BNWQ7brOIPXEJefi/wiBJeS+vOyA', '{"table":"vouchers.issues","key":"DenGN2wjLLNa3N3BNWQ7brOIPXEJefi/wiBJeS+vOyA"}');
INSERT INTO parlay.rows VALUES ('vouchers.codes', 'EMJ5UHDJYCSZO9fG5/oSfuhsyur9XdvYmCQ0ok6QFcU', '1524549356');
INSERT INTO parlay.rows VALUES ('vouchers.owned', 'tel:+12025550111 1524549356', '1524549356');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', 'tel:+447700900001', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('applications', 'demo', '{"id":"demo","secret":"demo-secret"}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '8/1000000001', '{"events":["P_AM_CHARGING"],"users":[{"range":"tel:+1303*","type":"*"}],"given":{"ChargingEvents":null,"Users":null},"callbacks":["https://shop.example/events"]}');
INSERT INTO parlay.rows VALUES ('counters', 'provisions', '1');
INSERT INTO parlay.rows VALUES ('deadlines', '001780531200000 console.sessions 486c370c143b437a291252fd89b223763ae82d936936b2aef3c76149e20cdfbb', '{"table":"console.sessions","key":"486c370c143b437a291252fd89b223763ae82d936936b2aef3c76149e20cdfbb"}');
INSERT INTO parlay.rows VALUES ('logins', '192.0.2.1/32 "shop"', '{"until":"2026-06-03T12:01:00Z","value":10}');
INSERT INTO parlay.rows VALUES ('nonces', 'shop eDd7UldXtJRCf4kBT5fXmQ', '{"until":"2026-06-03T12:10:00Z","value":true}');
INSERT INTO parlay.rows VALUES ('vouchers.owned', 'tel:+447700900001 2030141576', '2030141576');
INSERT INTO parlay.rows VALUES ('access', 'demo/6cbe79eed78c85825515f8fd3a371707ec2414b00958bfd72230ece748518854', '{"application":"demo","source":"127.0.0.1","proof":"chap","secret":"cd577fe2561ebff23505db0bb006300c7cdecbd46bc0e03c449afafaca2c25bf","client":"IOR:000000000000004149444c3a6f72672f63736170692f66772f66775f6163636573732f74727573745f616e645f73656375726974792f4970436c69656e744163636573733a312e3000000000000000010000000000000044000102000000000a3132372e302e302e31008399000000066163636573730000000000010000000100000018000000000501000100000001000100010001010900000000","signing":"NULL","obtained":{"P_DISCOVERY":"","P_SERVICE_AGREEMENT_MANAGEMENT":"IOR:000000000000005649444c3a6f72672f63736170692f66772f66775f6170706c69636174696f6e2f736572766963655f61677265656d656e742f49704170705365727669636541677265656d656e744d616e6167656d656e743a312e30000000000000010000000000000048000102000000000a3132372e302e302e310083990000000a61677265656d656e74730000000000010000000100000018000000000501000100000001000100010001010900000000"},"agreements":{"BLJH4Q5HXJYWSXEPT2ANVXLCAI":"IOR:000000000000005649444c3a6f72672f63736170692f66772f66775f6170706c69636174696f6e2f736572766963655f61677265656d656e742f49704170705365727669636541677265656d656e744d616e6167656d656e743a312e30000000000000010000000000000048000102000000000a3132372e302e302e310083990000000a61677265656d656e74730000000000010000000100000018000000000501000100000001000100010001010900000000"}}');
INSERT INTO parlay.rows VALUES ('applications', 'shop', '{"id":"shop","secret":"shop-secret","callback_hosts":["shop.example"],"framework_role":true,"null_authentication_from":["198.51.100.0/24"],"trusted_from":["198.51.100.0/24"],"verifies_users":true,"repeats_references":true,"stale_timestamps":true}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'local', '{}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488600000 nonces shop eDd7UldXtJRCf4kBT5fXmQ', '{"table":"nonces","key":"shop eDd7UldXtJRCf4kBT5fXmQ"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong tel:+447700900001', '{"table":"vouchers.wrong","key":"tel:+447700900001"}');
INSERT INTO parlay.rows VALUES ('secrets', 'admin', '"EPNFDRSQWPRGYC7OT6XA6FZ2TG"');
INSERT INTO parlay.rows VALUES ('secrets', 'pin', '"M3PRO43KWGOQXGX4UD2POMVW2I"');
INSERT INTO parlay.rows VALUES ('secrets', 'webhook/wh_MDDZ3646XG22DSABRD2ARCG4SL', '"Z5ANhH4dkIyMqDr7CgMMqn7zGVCC6TN1piDk4Ss6FXQ="');
INSERT INTO parlay.rows VALUES ('catalog.managers', '8', '{"application":"demo","carrier":"webhook","name":"webhook/wh_MDDZ3646XG22DSABRD2ARCG4SL","data":"{\"url\":\"https://shop.example/events\",\"from\":\"\"}","secret":"9GXCWxl11a895Q9WrCm4M5ThWa1NVqQioyoRBxymXR8=","created":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1217036784', '{"id":1217036784,"state":"destroyed","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"pCPfgWZv0F+i5+P3jyQ5gm20nOHfqhogopFDtRWopD8","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('vouchers', '2030141576', '{"id":2030141576,"state":"active","owner":"tel:+447700900001","currency":"EUR","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","application":"demo"}');
INSERT INTO parlay.rows VALUES ('vouchers.seeds', 'DenGN2wjLLNa3N3BNWQ7brOIPXEJefi/wiBJeS+vOyA', '{"until":"2026-06-04T12:00:00Z","value":"NUYARELOUGS2QIW3OIM7TWCYZU"}');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', 'IjyimGS74aTFgC2Hgyb1tqOM5ImJ5Z2wahJ43iAKPjU', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780498800000', '{"1":71,"2":1}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'demo', '{}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '1', '{"application":"demo","carrier":"session","secret":"0q35ACh4mSyKIw337RXzf+wQNeGwOhPaZRKMqeA8azg=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '6', '{"application":"shop","carrier":"session","name":"instance/instance-1","terms":{"currencies":["EUR"]},"on_behalf_of":"ringtones","secret":"tz60i3OvKRcPvyrmwJ141jPMaYxhDQmP4z70YFFkEnM=","created":"2026-06-03T12:00:00Z","callbacks":["1"],"listening":true,"last_notification":1000000001,"epoch":1,"expires":"2026-06-04T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('instances', 'shop/6212a06cac8b50f7a9f4a2667fb8178722cbf48e5e5922193b5d6f5d9413d1ec', '{"encrypted_token":"EQvb3sv9C8u70CMdeIIpcI0BajFksm719XodTQyLShXrUv9ns0hTkFRUKCoMXAoeVn2mCB+o9KA=","spec":"d24a95bb9fa380bcd528466ca4f2e82ab3748dbc82b9d4e0af3ac83d833b70b2","manager":"instance/instance-1","created":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('pins.wrong', 'tel:+447700900002', '{"until":"2026-06-03T13:00:00Z","value":{"pin":"Vs07U1nHMxME8eeHz9Eccdlwlat3DySKkJQh8JxTI84","count":1,"locked_until":"2026-06-03T13:00:00Z"}}');
INSERT INTO parlay.rows VALUES ('vouchers', '0001000001', '{"id":1000001,"state":"active","currency":"EUR","amount":"10.00","type":"main","created":"2026-06-01T12:00:00Z","pin":"rDnWz7KRZJ9GC10kh/2NQGmcRMBrCQkX0owXWTCLaj4","application":"operator"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '4', '{"application":"demo","carrier":"soap","name":"correlator portal-1","data":"{\"correlator\":\"portal-1\",\"namespace\":\"http://www.csapi.org/schema/parlayx/account_management/notification/v4_0/local\",\"from\":\"127.0.0.1\"}","secret":"KzFqf2/tvmO+bSgq+s7EedKV0/58miRNJFuZdbaxCcQ=","created":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('secrets', 'tokens', '"3J6KFSX6RB2W44DKZRWELQW5WD"');
INSERT INTO parlay.rows VALUES ('vouchers', '1524549356', '{"id":1524549356,"state":"blocked","owner":"tel:+12025550111","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"EMJ5UHDJYCSZO9fG5/oSfuhsyur9XdvYmCQ0ok6QFcU","has_code":true,"application":"operator","identity":"tel:+12025550101","changed":"2026-06-03T12:00:00Z","changed_by":"operator","reason":"stolen"}');
INSERT INTO parlay.rows VALUES ('applications', 'local', '{"id":"local","secret":"PDDR3QXZWRKYEHF6LFAGQSSXJ6"}');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780322400000', '{"1":71,"2":1}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'shop', '{"methods":["updateBalanceReq","createNotification","getNotification","enableNotifications"],"ranges":["tel:+4477*"],"rate":1000,"events":["P_AM_CHARGING","P_AM_RECHARGING"],"plans":["P_ADDRESS_PLAN_E164"],"notification_ranges":["tel:+4477*"],"currencies":["EUR","GBP"],"history_from":"2026-06-02T12:00:00Z","history_to":"2026-06-03T12:00:00Z","max_addresses":9}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '2', '{"application":"demo","carrier":"session","secret":"i91mvZG6akWWxj4gaNBlwxDoCVvHVglGFGWuxuyYdnM=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('catalog.provisions', '1', '{"id":1,"application":"shop","events":["P_AM_RECHARGING"],"users":[{"range":"tel:+44*","type":"*"}]}');
INSERT INTO parlay.rows VALUES ('console.sessions', '486c370c143b437a291252fd89b223763ae82d936936b2aef3c76149e20cdfbb', '{"until":"2026-06-04T00:00:00Z","value":{"password":"4e44fde0f11025ae8f9a0eac8342daa4f4d7c9f09a6732ca1fd2f3833b6ff9e9"}}');
INSERT INTO parlay.rows VALUES ('refunds', 'tel:+12025550101 00000000000000000002', '{"total":"4.00","transactions":[3],"number":2,"charged":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('staff', 'ada', '{"name":"ada","role":"agent","limit":"500.00","password_hash":"$argon2id$v=19$m=19456,t=2,p=1$JRn67zhd9mekVv9kn7lcTg$rsCHWjMXYMke6tVAEQyDQVOSaeTpdruct9iKXSYw45g","token_hash":"ce9ddba8294a0acfa2bb780b6f76c6c6a0d60e3e6b22a6d867bbfdaecd789792"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '5', '{"application":"demo","carrier":"iiop","name":"agreement/BLJH4Q5HXJYWSXEPT2ANVXLCAI","secret":"BaPXDt858ySQf3s84DhgssYIixq1f/ZlcQGNxitlvWc=","created":"2026-06-03T12:00:00Z","callbacks":["127.0.0.1 IOR:000000000000002949444c3a6f72672f63736170692f616d2f49704170704163636f756e744d616e616765723a312e3000000000000000010000000000000048000102000000000a3132372e302e302e310083990000000963616c6c6261636b73000000000000010000000100000018000000000501000100000001000100010001010900000000"]}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '6/1000000001', '{"events":["P_AM_CHARGING"],"users":[{"range":"tel:+447700900001","type":"main"}],"given":{"ChargingEvents":["P_AM_CHARGING"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":""}]}}');
INSERT INTO parlay.rows VALUES ('counters', 'managers', '9');
SELECT pg_catalog.setval('parlay.new_totals_id_seq', 26, true);
ALTER TABLE ONLY parlay.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (address);
ALTER TABLE ONLY parlay.catalog_changes
    ADD CONSTRAINT catalog_changes_pkey PRIMARY KEY (version, name, key);
ALTER TABLE ONLY parlay.claims
    ADD CONSTRAINT claims_pkey PRIMARY KEY (mailbox);
ALTER TABLE ONLY parlay.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (address, number);
ALTER TABLE ONLY parlay.mailboxes
    ADD CONSTRAINT mailboxes_pkey PRIMARY KEY (id, generation);
ALTER TABLE ONLY parlay.messages
    ADD CONSTRAINT messages_pkey PRIMARY KEY (mailbox, last);
ALTER TABLE ONLY parlay.meta
    ADD CONSTRAINT meta_pkey PRIMARY KEY (version);
ALTER TABLE ONLY parlay.new_totals
    ADD CONSTRAINT new_totals_pkey PRIMARY KEY (id);
ALTER TABLE ONLY parlay.nodes
    ADD CONSTRAINT nodes_pkey PRIMARY KEY (id, generation);
ALTER TABLE ONLY parlay.refs
    ADD CONSTRAINT refs_pkey PRIMARY KEY (key);
ALTER TABLE ONLY parlay.rows
    ADD CONSTRAINT rows_pkey PRIMARY KEY (name, key);
ALTER TABLE ONLY parlay.totals
    ADD CONSTRAINT totals_pkey PRIMARY KEY (start, currency, kind);
CREATE INDEX accounts_due ON parlay.accounts USING btree (next_expiry, address) WHERE (next_expiry IS NOT NULL);
CREATE UNIQUE INDEX accounts_id ON parlay.accounts USING btree (id) WHERE (id IS NOT NULL);
CREATE INDEX entries_time ON parlay.entries USING btree ("time");
CREATE INDEX refs_until ON parlay.refs USING btree (until);
