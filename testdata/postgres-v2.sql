-- keys: {"Session":"7.3IB6KC46MITJADSFB7MVA6LFBA","Ended":"3.TUYOCEOJ3E7S22XYOBFBDX4OR4","DiscoveryKey":"P_DISCOVERY/demo/DO35BOR5WM4OUXT4R7LMHGG3XZ","AdminToken":"HXV2AYMLWGJMSLGKEDPRQWEOCU","ConsoleURL":"http://127.0.0.1:41263","Cookie":"parlay41263=LGOSYV72ONZI4EW3XRBBLHCKJW","Owned":1480058101,"Spent":1774488566,"Destroyed":1303509683,"Format":2,"Payments":"8.GV33R6J2WAMO6LZPD4TKPJD6WH","StaffToken":"staff.ada.RP7FQ53MBEOZGSEU2QOK4MJRD2","StaffPassword":"hyxlz-nhx6i-y77ai-ex6yd","Code":"Q67TGFHVASNR","Salvaged":"1.YVLTNZSRNZSAJVWMX3PEUB57TF","Webhook":"wh_IPR2KKD23PN7OLLQVBJCZ3N2D5","WebhookURL":"http://127.0.0.1:35317","WebhookKey":"ge14z1E59cFs4Z12V8IjW25Vxdc5WKuB9nTogPQIm+Q="}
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
    COALESCE(( SELECT r.address
           FROM parlay.accounts r
          WHERE (r.id = (e.related_account COLLATE "C"))), e.related_account) AS related_address,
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
INSERT INTO parlay.accounts VALUES ('tel:+12025550102', 'USD', false, NULL, '', 3, '2026-06-03 12:00:00+00', 1050000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+12025550103', 'USD', false, NULL, 'AVdmkmcxBi0V7NDvbc6PtavJUTsCJtmmh4SFTaJ+6OQ', 2, '2026-06-03 12:00:00+00', 1010000, '2026-07-03 12:00:00+00', NULL, '2026-07-03 12:00:00+00', '#27XO2XU3Z3LVE6D3', NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+12025550111', 'USD', false, NULL, 'MBh9Xyr+jLM8uQ6Kjzo1GkcXELGNetyFiQ5B0vWpRp0', 10, '2026-06-03 12:00:00+00', 710000, NULL, NULL, '2026-06-03 12:30:00+00', 'tel:+12025550101', 3, '[{"number":8,"type":"main","amount":250000,"deadline":1780489800000,"application":"demo","reference":"room"}]');
INSERT INTO parlay.accounts VALUES ('tel:+13035550104', 'USD', true, NULL, '5c2gR4kt0yOGs36Pq1OUa3zO5p65f9idgprk2mJwQYE', 19, '2026-06-03 12:00:00+00', 1040000, NULL, '[{"type":"Voice","amount":60000,"expires":1783080000000}]', '2026-06-11 12:00:00+00', NULL, 12, '[{"number":4,"type":"Voice","amount":40000,"expired":40000,"deadline":1781179200000,"application":"demo","reference":"trip"}]');
INSERT INTO parlay.accounts VALUES ('tel:+447700900001', 'EUR', false, NULL, '', 73, '2026-06-03 12:00:00+00', 1000000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900002', 'EUR', false, NULL, 'RKn38Fny2CLZcPrrKwpEzDLp5+R7U4JnXsLYgd6sgxo', 1, '2026-06-01 12:00:00+00', 25000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900003', 'EUR', true, NULL, '', 1, '2026-06-01 12:00:00+00', 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900010', 'GBP', false, 20000, '1pfLvFTw5AGuywM0HPZwhJ/pCXFAOuJJ12QE204wYJ4', 9, '2026-06-03 12:00:00+00', 1099511707777, NULL, '[{"type":"Voice","amount":0},{"type":"SMS","amount":10000,"expires":1780491600000}]', '2026-06-03 13:00:00+00', NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('~sip:ivan@example.com closed 1', 'USD', true, NULL, '', 8, '2026-06-03 12:00:00+00', 0, NULL, '[{"type":"Voice","amount":0}]', NULL, 'sip:ivan@example.com', NULL, NULL);
INSERT INTO parlay.accounts VALUES ('~tel:+12025550103 closed 1', 'USD', true, NULL, '', 4, '2026-06-03 12:00:00+00', 0, NULL, NULL, NULL, 'tel:+12025550103', NULL, NULL);
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'legacy');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'local');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '2/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'demo');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '8');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '6');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '1');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '5');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '3');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'shop');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '7/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '7');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.provisions', '1');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '5/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '2');
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 0, 0, NULL, 'sip:dan@example.com', 'disable', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, 'tel:+12025550102', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', 20000, 1020000, NULL, 'tel:+12025550102', 'credit', 'main', 'operator', 'bonus/+12025550102', 'bonus', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-03 12:00:00+00', 30000, 1050000, NULL, 'tel:+12025550102', 'transfer-in', 'main', 'demo', 'share', 'for you', 'tel:+13035550104', 13, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, '#27XO2XU3Z3LVE6D3', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', 10000, 1010000, '2026-07-03 12:00:00+00', '#27XO2XU3Z3LVE6D3', 'credit', 'main', 'demo', 'longer', '', NULL, NULL, NULL, true, NULL);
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
INSERT INTO parlay.entries VALUES (1, '2026-06-01 12:00:00+00', 1000000, 1000000, NULL, 'tel:+13035550104', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-01 12:00:00+00', 100000, 100000, '2026-06-02 12:00:00+00', 'tel:+13035550104', 'opening', 'Voice', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-01 12:00:00+00', -50000, 950000, NULL, 'tel:+13035550104', 'hold', 'main', 'demo', 'taxi', '', NULL, NULL, '2026-06-01 12:05:00+00', NULL, NULL);
INSERT INTO parlay.entries VALUES (4, '2026-06-01 12:00:00+00', -40000, 60000, '2026-06-02 12:00:00+00', 'tel:+13035550104', 'hold', 'Voice', 'demo', 'trip', 'roaming', NULL, NULL, '2026-06-11 12:00:00+00', NULL, NULL);
INSERT INTO parlay.entries VALUES (5, '2026-06-03 12:00:00+00', -60000, 0, NULL, 'tel:+13035550104', 'expiry', 'Voice', '', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (6, '2026-06-03 12:00:00+00', 50000, 1000000, NULL, 'tel:+13035550104', 'lapse', 'main', 'demo', 'taxi', '', NULL, 3, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (7, '2026-06-03 12:00:00+00', 20000, 20000, NULL, 'tel:+13035550104', 'credit', 'Voice', 'operator', 'bonus/+13035550104 voice', 'bonus', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (8, '2026-06-03 12:00:00+00', -123456, 876544, NULL, 'tel:+13035550104', 'debit', 'main', 'demo', 'film', 'café', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (9, '2026-06-03 12:00:00+00', 60000, 80000, '2026-07-03 12:00:00+00', 'tel:+13035550104', 'credit', 'Voice', 'demo', 'month', '', NULL, NULL, NULL, true, NULL);
INSERT INTO parlay.entries VALUES (10, '2026-06-03 12:00:00+00', 10000, 90000, '2026-07-03 12:00:00+00', 'tel:+13035550104', 'credit', 'Voice', 'demo', 'extra', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (11, '2026-06-03 12:00:00+00', 20000, 896544, NULL, 'tel:+13035550104', 'refund', 'main', 'demo', 'part', 'sorry', NULL, 8, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (12, '2026-06-03 12:00:00+00', 103456, 1000000, NULL, 'tel:+13035550104', 'refund', 'main', 'demo', 'rest', '', NULL, 8, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (13, '2026-06-03 12:00:00+00', -30000, 60000, '2026-07-03 12:00:00+00', 'tel:+13035550104', 'transfer-out', 'Voice', 'demo', 'share', 'for you', 'tel:+12025550102', 3, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (14, '2026-06-03 12:00:00+00', 10000, 1010000, NULL, 'tel:+13035550104', 'voucher', 'main', 'demo', 'by serial', 'voucher 77', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (15, '2026-06-03 12:00:00+00', 10000, 1020000, NULL, 'tel:+13035550104', 'voucher', 'main', 'demo', 'by supplier', 'voucher 1344672839', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (16, '2026-06-03 12:00:00+00', 10000, 1030000, NULL, 'tel:+13035550104', 'voucher', 'main', 'demo', 'by code', 'voucher 2113199603', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (17, '2026-06-03 12:00:00+00', 10000, 1040000, NULL, 'tel:+13035550104', 'credit', 'main', 'demo', 'r-3', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (18, '2026-06-03 12:00:00+00', 0, 1040000, NULL, 'tel:+13035550104', 'change', 'main', 'operator', 'pin', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (19, '2026-06-03 12:00:00+00', 0, 1040000, NULL, 'tel:+13035550104', 'disable', 'main', 'operator', '', 'lost & found', NULL, NULL, NULL, NULL, NULL);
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
INSERT INTO parlay.entries VALUES (8, '2026-06-03 12:00:00+00', 50000, 1099511677777, NULL, 'tel:+447700900010', 'voucher', 'main', 'operator', '', 'voucher 1774488566', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (9, '2026-06-03 12:00:00+00', 30000, 1099511707777, NULL, 'tel:+447700900010', 'credit', 'main', 'demo', 'r-1', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, 'sip:ivan@example.com', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', 0, 0, NULL, 'sip:ivan@example.com', 'opening', 'Voice', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-03 12:00:00+00', 10000, 10000, NULL, 'sip:ivan@example.com', 'credit', 'Voice', 'demo', 'present', 'café', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (4, '2026-06-03 12:00:00+00', -10000, 990000, NULL, 'sip:ivan@example.com', 'hold', 'main', 'demo', 'seat', '', NULL, NULL, '2026-06-03 12:01:00+00', NULL, NULL);
INSERT INTO parlay.entries VALUES (5, '2026-06-03 12:00:00+00', 10000, 1000000, NULL, 'sip:ivan@example.com', 'release', 'main', 'demo', 'seat', '', NULL, 4, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (6, '2026-06-03 12:00:00+00', -1000000, 0, NULL, 'sip:ivan@example.com', 'forfeit', 'main', 'operator', '', 'gone', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (7, '2026-06-03 12:00:00+00', -10000, 0, NULL, 'sip:ivan@example.com', 'forfeit', 'Voice', 'operator', '', 'gone', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (8, '2026-06-03 12:00:00+00', 0, 0, NULL, 'sip:ivan@example.com', 'close', 'main', 'operator', '', 'gone', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, 'tel:+12025550103', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', -30000, 970000, NULL, 'tel:+12025550103', 'transfer-out', 'main', 'demo', 'gift', '', 'tel:+12025550101', 4, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (3, '2026-06-03 12:00:00+00', -970000, 0, NULL, 'tel:+12025550103', 'payout', 'main', 'operator', '', 'left', NULL, NULL, NULL, NULL, 'ada');
INSERT INTO parlay.entries VALUES (4, '2026-06-03 12:00:00+00', 0, 0, NULL, 'tel:+12025550103', 'close', 'main', 'operator', '', 'left', NULL, NULL, NULL, NULL, 'ada');
INSERT INTO parlay.mailboxes VALUES (7, 8, 1, 6, 0);
INSERT INTO parlay.mailboxes VALUES (8, 5, 0, 5, 0);
INSERT INTO parlay.mailboxes VALUES (2, 1, 0, 0, 0);
INSERT INTO parlay.mailboxes VALUES (5, 2, 0, 0, 0);
INSERT INTO parlay.mailboxes VALUES (6, 1, 0, 1, 0);
INSERT INTO parlay.messages VALUES (7, 8, NULL, '\x0802ce3b9aca0100900803ce3b9aca000090320404009101020a9204939605ad2b343437373030393030303031a00000a00095a345555200cd26ac02a872696e67746f6e65720000049101020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca014b0505009101030b920501b2696e73756666696369656e742d66756e6473d92c696e73756666696369656e742066756e64733a207468652062616c616e6365206973204555522039392e3030570600009001b4505f554e4b4e4f574e5f5355425343524942455200d927757365723a207468657265206973206e6f206163636f756e74202b343437373030393030303939b2756e6b6e6f776e2d73756273637269626572710000049101020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca00');
INSERT INTO parlay.messages VALUES (8, 5, NULL, '\x040100009024020200910106b5aad4bacc590480c8d6d5d167bf9a0cc0ee6d555344a0a0a0a464656d6f3e030300910106b1000680c8d6d5d167a09c01a09c01555344b47369703a6976616e406578616d706c652e636f6da5566f696365a5636166c3a9a464656d6fae01040400910102229404919ab47369703a6976616e406578616d706c652e636f6da46d61696e04b8323032362d30362d30332031323a30303a30302e3030305aa4686f6c6495a355534400d09c02a095a355534400cd26ac02a0a000a464656d6f9197a473656174a46f70656eb47369703a6976616e406578616d706c652e636f6da46d61696e95a3555344006402a0b8323032362d30362d30332031323a30313a30302e3030305aa464656d6fc24b05050091010323920501b2696e73756666696369656e742d66756e6473d92c696e73756666696369656e742066756e64733a207468652062616c616e6365206973205553442039392e3030');
INSERT INTO parlay.messages VALUES (2, 1, NULL, '\xe90100000990020392930095a355534400cd271002d9b6757365723d74656c3a253242313330333535353031303426747970653d6d61696e26616d6f756e743d352e3030267472616e73616374696f6e3d36266b696e643d6c617073652663757272656e63793d5553442662616c616e63653d3130302e3030266170706c69636174696f6e3d64656d6f267265666572656e63653d7461786926746578743d2672656c617465643d33266576656e745f69643d45344f503742334f5445594657553441334c515737493245444fb8323032362d30362d30332031323a30303a30302e3030305ace3b9aca01');
INSERT INTO parlay.messages VALUES (5, 2, NULL, '\x7100000490020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca017000000490020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca01');
INSERT INTO parlay.messages VALUES (6, 1, NULL, '\x2f0101009004b174656c3a2b343437373030393030303130a3474250a009cf000000dc6acfac00cf0000c9c467c90400');
INSERT INTO parlay.meta VALUES (2, false);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'credit', 1, 1, 2);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'expiry', 1, -7, 3);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'close', 2, 0, 4);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'extend', 1, -5, 5);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'debit', 1, -0.3, 6);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'hold', 3, -26, 7);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'disable', 1, 0, 9);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'enable', 1, 0, 10);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'debit', 2, -22.3456, 11);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'expiry', 1, -6, 12);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'debit', 70, -0.7, 13);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'USD', 'hold', 2, -9, 15);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'capture', 1, -1, 17);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'change', 1, 0, 18);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'disable', 1, 0, 19);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'lapse', 1, 5, 20);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'change', 1, 0, 21);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'forfeit', 2, -101, 22);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'refund', 3, 16.3456, 23);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'renumber', 1, 0, 24);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'transfer-in', 2, 6, 25);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'voucher', 3, 3, 26);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'disable', 1, 0, 27);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'credit', 1, 3, 28);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'voucher', 1, 5, 29);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'JPY', 'disable', 1, 0, 30);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'release', 2, 6, 31);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'credit', 7, 14, 32);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'payout', 1, -97, 33);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'transfer-out', 2, -6, 34);
INSERT INTO parlay.refs VALUES (4, 5, 1783080000, '\x0390bbb746ee6f88dd32d2cd', '\x1c6cfba7092e13df62', 'sip:ivan@example.com');
INSERT INTO parlay.refs VALUES (10, 0, 1783080000, '\x08c0a8fab929bf6e1bdfc288', '\xe0569e19ccebb81418', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (13, 0, 1783080000, '\x1ed187426c9a7604928f59fc', '\x12f625da0309a04e6a', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (73, 0, 1780660800, '\x2b05037c660ee0eb1c3b82bc', '\x590e5afc2587638911', 'tel:+447700900001');
INSERT INTO parlay.refs VALUES (11, 0, 1783080000, '\x3f1d6775ee82b9dd29718111', '\xc13906485757c08e93', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (16, 0, 1783080000, '\x5c76e0b737f2d687e39358d8', '\x88e478d3b1a226b834', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (3, 0, 1783080000, '\x5d731118d102d8982fcd51fc', '\x054afbd620cf5d4136', 'sip:ivan@example.com');
INSERT INTO parlay.refs VALUES (14, 0, 1783080000, '\x632353ad066fa38859690ee1', '\x2a0ff4c8a3abf31b84', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\x67164bae91c459f698235aa1', '\xc87ba23b1d469b7f8e', '#27XO2XU3Z3LVE6D3');
INSERT INTO parlay.refs VALUES (5, 6, 1783080000, '\x6b736c765baf766442390940', '\x172875675c188a7362', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (2, 0, 1812024000, '\x8335b93a032c62ffebe8f198', '\x099dac5107dcd6265e', 'tel:+12025550102');
INSERT INTO parlay.refs VALUES (17, 0, 1780574400, '\x869329fd01e17becac172347', '\x2fb8091e2b0d7c44cca3bc8f6089a3dc3ed8', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (9, 0, 1783080000, '\x8a4e058ef63891627a97f64c', '\x864906f01112af817f', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\x9aa4620cb491c48fc978ea33', '\x501b34c3463af7bc44', 'tel:+12025550103');
INSERT INTO parlay.refs VALUES (9, 0, 1780574400, '\x9d3caab10c4fd2ffb687029d', '\x34663367fe1b33fe790400a0a315dca6d90d', 'tel:+447700900010');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\xac5845052b6c9fdbd8562141', '\x695c5e9b68c98b38e3', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (7, 0, 1812024000, '\xaf7c851bc3167017482eba32', '\xcd59cd406a02604680', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (3, 0, 1782907500, '\xbb324591b47057a4bcf6f6aa', '\x738ea3a45770e5a167', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (19, 0, 1780660800, '\xcdcfcd8ceb23d1152f018cc6', '\xbb9a019401642fdf54', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (8, 0, 1783080000, '\xd4ce7949e9afaca820593441', '\x49f6c00e5cbace2d1b', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (12, 0, 1783080000, '\xeece4f0809b7017e1b278c01', '\x0ab617cec014cd5bdb', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (8, 0, 1783081800, '\xf03f19af3a3ae49249a3a20c', '\x51fd839d2b6305ac78', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (15, 0, 1783080000, '\xf12905540806c7df70e84ccf', '\xe1ce5913848c356de5', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (4, 0, 1783771200, '\xfb359e8a7899ec5f4efe6f39', '\xfed866fadf9362ec0e', 'tel:+13035550104');
INSERT INTO parlay.rows VALUES ('vouchers.serials', '03 AB1', '1344672839');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', '5MdPP0nos67OSHwnHbXOTNHJ+fShwUCQvutzbeO71ow', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '3', '{"application":"demo","carrier":"session","secret":"J8STKTUqiJnA4f8bQMAjQBU/pdXFh8VTWLY3j1FkPCA=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488060000 logins 192.0.2.1/32 "shop"', '{"table":"logins","key":"192.0.2.1/32 \"shop\""}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488600000 nonces shop eDd7UldXtJRCf4kBT5fXmQ', '{"table":"nonces","key":"shop eDd7UldXtJRCf4kBT5fXmQ"}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'legacy', '{}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '7/1000000001', '{"events":["P_AM_CHARGING"],"users":[{"range":"tel:+447700900001","type":"main"}],"given":{"ChargingEvents":["P_AM_CHARGING"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":""}]}}');
INSERT INTO parlay.rows VALUES ('counters', 'provisions', '1');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780322400000', '{"1":71,"3":1}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '5', '{"application":"demo","carrier":"soap","name":"correlator portal-1","data":"{\"correlator\":\"portal-1\",\"namespace\":\"http://www.csapi.org/schema/parlayx/account_management/notification/v4_0/local\",\"from\":\"127.0.0.1\"}","secret":"fl48iq9Uru9ksLKRXR8APwHe1oh4Xvcu4CcxodN9bbg=","created":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('secrets', 'webhook/wh_IPR2KKD23PN7OLLQVBJCZ3N2D5', '["sealed","f3e20afc","ZFReATp7oElF4byyot0THPFsbXDT9gSzTCe/GKFd2aneWS7PNy3XVDSvjwfnUIhyCHVla4kyW+z1stMXvgaiBcArb2ws7zweFp8="]');
INSERT INTO parlay.rows VALUES ('vouchers.seeds', 'eYppq9Krgtya6w1zvfys2mIcIqxiHocDJMNwsdeB57o', '{"until":"2026-06-04T12:00:00Z","value":"UKZGOKCXDJTDBDJBGCZGZN6YAD"}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '5/1000000001', '{"events":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"users":[{"range":"tel:+447700900001","type":"*"}],"given":{"ChargingEvents":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":"*"}]},"callbacks":["http://127.0.0.1:37723"]}');
INSERT INTO parlay.rows VALUES ('refunds', 'tel:+12025550101 00000000000000000002', '{"total":"4.00","transactions":[3],"number":2,"charged":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('vouchers.codes', 'VgxTogYtYSvX/YyFiVicceYSeW2ZtQt3jiIkWoatipY', '2113199603');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', 'tel:+447700900001', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('vouchers', '0000000077', '{"id":77,"state":"spent","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"drFgLVrAS9ZGta6NVeoW7DhOHB1tCyVC12Hkkp2bXn8","application":"operator","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+13035550104","changed":"2026-06-03T12:00:00Z","changed_by":"demo"}');
INSERT INTO parlay.rows VALUES ('applications', 'legacy', '["sealed","f3e20afc","GEvuuuTkFCdWm2L+XONQoEmYiR2RLaH1/QfDOCErrmSxoiuYdyGxH6nqDD6LOPRBx+9TK4CvYaKXF7dAQ9gft5un9XNneD4QT3V3OqpY/g7/YWI/eNK8S1tbLFmW+nzpcPduQtSkxSfGxg=="]');
INSERT INTO parlay.rows VALUES ('catalog.managers', '2', '{"application":"demo","carrier":"webhook","name":"webhook/wh_IPR2KKD23PN7OLLQVBJCZ3N2D5","data":"{\"url\":\"http://127.0.0.1:35317\",\"from\":\"127.0.0.1\"}","secret":"ChGQF4/TwBjtN1w2kt3taA+BmPT9XtUPNarJxSkHI94=","created":"2026-06-01T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '2/1000000001', '{"events":["P_AM_ACCOUNT_LOW"],"users":[{"range":"tel:+1303*","type":"*"}],"given":{"ChargingEvents":null,"Users":null},"callbacks":["http://127.0.0.1:35317"],"lapses":true}');
INSERT INTO parlay.rows VALUES ('console.sessions', '125109b4eff9ad3ee460d18fb1179070a2a55ebb15274c6748a8ca622d637276', '{"until":"2026-06-04T00:00:00Z","value":{"password":"d53262b7a6550ee0ebb7eb79a96bed3db93a7d59dcb96f225d8c418a06e24b6d"}}');
INSERT INTO parlay.rows VALUES ('vouchers', '1303509683', '{"id":1303509683,"state":"destroyed","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"4CykshwS0TGUPOcb5HLKIPCSzkbwlTvjnd4g7A4LbUw","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('vouchers.owned', 'tel:+447700900001 1480058101', '1480058101');
INSERT INTO parlay.rows VALUES ('catalog.managers', '8', '{"application":"demo","carrier":"session","secret":"Xy9N4ith6uaqRjn3Gsl2vqC56HGsPEiXyNxjJ6opVg0=","created":"2026-06-03T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T13:00:00Z"}');
INSERT INTO parlay.rows VALUES ('instances', 'shop/6212a06cac8b50f7a9f4a2667fb8178722cbf48e5e5922193b5d6f5d9413d1ec', '["sealed","f3e20afc","5zRwxbhMSJkzFgSREQ23Rx4FePp1JbdykV4GgtdyUePlZ9BchGE74Ff4idFrOuwNJAQq5WlPHKmuft5x5dErKjGmd3VeysSUgpkTHnFQDay3ddk2d7KEW4jB3nfdwd8X7pcDHWNHVvRr8CJlwPuna9q+eZmSd6wJgXhyOW0kCMO8p/yiFEFkTPy7/d2LHPjgga0lvuZcNSyOHv9r+xMjWmyDlS2v7HLfpkQEi1zSZ/bmwY8J8jNLdntrSk5WnAQHouem/EZTCRpZzfARuBRYdIwjy/+fhhNNJ9FgiPthwE635lLX3pN1t9Jkbvc58GBNWcifbSqTJ46DVOuQ4ldIFgIu8JEhp2d20g=="]');
INSERT INTO parlay.rows VALUES ('vouchers', '1774488566', '{"id":1774488566,"state":"spent","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"tsT5+mV2Oh4EMC/eKdCS//nyHMU9NN3dEflU77WOYzk","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+447700900010","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '6', '{"application":"demo","carrier":"iiop","name":"agreement/W67MB2NFBJO7ARXLYCYZA2CLAF","secret":"FG1Yh6CMYOTcvm6opJExM1IFfrbgFLsPA18qEjopJaU=","created":"2026-06-03T12:00:00Z","callbacks":["127.0.0.1 IOR:000000000000002949444c3a6f72672f63736170692f616d2f49704170704163636f756e744d616e616765723a312e3000000000000000010000000000000048000102000000000a3132372e302e302e31009f650000000963616c6c6261636b73000000000000010000000100000018000000000501000100000001000100010001010900000000"]}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong 5MdPP0nos67OSHwnHbXOTNHJ+fShwUCQvutzbeO71ow', '{"table":"vouchers.wrong","key":"5MdPP0nos67OSHwnHbXOTNHJ+fShwUCQvutzbeO71ow"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780574400000 vouchers.seeds eYppq9Krgtya6w1zvfys2mIcIqxiHocDJMNwsdeB57o', '{"table":"vouchers.seeds","key":"eYppq9Krgtya6w1zvfys2mIcIqxiHocDJMNwsdeB57o"}');
INSERT INTO parlay.rows VALUES ('secrets', 'tokens', '["sealed","f3e20afc","IDnBKF3Wg8Qzxvvzmr/lZ84q3VQ5FPTnYl9qGscr0hXbnUWS+pmFraHDh0prA/seOzLVqlVOITY="]');
INSERT INTO parlay.rows VALUES ('applications', 'demo', '["sealed","f3e20afc","KziRLfKYHQzHLChLT1JxLsxASyF27xJpcWD91Wx+bBo29BlCkhwnCswBlKvgsJtkMheKmNNxNrnH++DEXWibUw=="]');
INSERT INTO parlay.rows VALUES ('applications', 'local', '["sealed","f3e20afc","YFZ4BPswQOU81aYzvU2ZLEAYKoIbPNerE2n1k3b7il+dUlc2lGgSMwsz0mXqhYoC93b7lLbG2YYYay0BVVj+SmaaQQ/1qf5jMhz9YUIMiK4="]');
INSERT INTO parlay.rows VALUES ('catalog.managers', '1', '{"application":"demo","carrier":"session","secret":"9hjCCjpx507x7oBGqlbtnNTLKd/R3xB+4xy1HVLIzRc=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '7', '{"application":"shop","carrier":"session","name":"instance/instance-1","terms":{"currencies":["EUR"]},"on_behalf_of":"ringtones","secret":"oDbmURWU9RETENmYFE/VFyPLu2oeeYivEOjPIT8V6kg=","created":"2026-06-03T12:00:00Z","callbacks":["1"],"listening":true,"last_notification":1000000001,"epoch":1,"expires":"2026-06-04T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('vouchers.issues', 'eYppq9Krgtya6w1zvfys2mIcIqxiHocDJMNwsdeB57o', '{"until":"2026-07-03T12:00:00Z","value":{"terms":"1 1.00 \"USD\" \"\" -62135596800000 \"tel:+12025550101\" \"\" \"letters\" 12","ids":[1300939351]}}');
INSERT INTO parlay.rows VALUES ('applications', 'shop', '["sealed","f3e20afc","p/nj/vONMlaUEblcFoYFb8Rp9Rj5pDVTHBCk4X0NlUPzRiWbHBplQmKbsZa/C+sdyQxdQGRfwGMFvY/nKYf/Ebti4h4kEcLLHmuzh3iYy/0x0Dkwxn9Ggjd2U6/ijIyirWZFDLZYAllWqZ9yAxBFrSXqocCmHLUav3z6U5uP/rMqyoUGV8owFbYjJooMBIV8NR6yaTPJ/AdgFoOUxBTGwcYx+q8d68ouIZ0UElNO/DFiQG2ngfDhVo7+S98Utqi+z4Umu6JX/FSqs8JXDof26S4EfU6M8GhEFid5ZcPsN/cDzBUAIwjlmbSrpLIZRca6LT57UZ2qkJMsyHgX3kVxt3fyYXThWXBUKL8SSPUdgca9YA=="]');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780498800000', '{"1":71,"3":1}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'demo', '{}');
INSERT INTO parlay.rows VALUES ('staff', 'ada', '["sealed","f3e20afc","1/OLmN13I8EIOrIW86PXEPV+AvW8IYT84CeJ0d9TxrkH7ziRDtFOhZuE3RCQT3suRnbk174VK6gipKhejYneLFFh4akG+ho2YO44MxjasIVtg/huaqHwDX4UMA4GWITgpYGZ44I3lhvAumkUtr3JiGVQrwxooO+t+HT+7weMcte3d1JGcfFT5cXO6T+BTsgFGnuxHPFcUYbbmXUXreK+Ax0tbpTeslf4YGtxNEDQHAKNdrm6DA7TvNbIWoFPhXhQqu3RsmeQKWqkKEDlJS1YZe2OkCvEz8PXtibJzeFyUFEaqZyVUpUq+lsmnyONwo0aJ+rb29f7yGkh5gQUf7TGOZO26soHXhtKa+aGaJkt"]');
INSERT INTO parlay.rows VALUES ('topup.batches', 'bonus', '{"paid":2,"until":"2027-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('counters', 'managers', '9');
INSERT INTO parlay.rows VALUES ('applications.domains', 'bcb43be1a1e381f21e06bb703a56aab163ebed44e5eb65a2ecaf1e36a7b73251', '"legacy"');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'shop', '{"methods":["updateBalanceReq","createNotification","getNotification","enableNotifications"],"ranges":["tel:+4477*"],"rate":1000,"events":["P_AM_CHARGING","P_AM_RECHARGING"],"plans":["P_ADDRESS_PLAN_E164"],"notification_ranges":["tel:+4477*"],"currencies":["EUR","GBP"],"history_from":"2026-06-02T12:00:00Z","history_to":"2026-06-03T12:00:00Z","max_addresses":9}');
INSERT INTO parlay.rows VALUES ('secrets', 'admin', '["sealed","f3e20afc","GEWgwWTGhOiAI5WDKihWtNjlXjpJ44BHjSSZM/DA06HZYSJUuzrP5vixfKDCl7CnX8nyOd0VN6M="]');
INSERT INTO parlay.rows VALUES ('vouchers.owned', 'tel:+12025550111 1300939351', '1300939351');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'local', '{}');
INSERT INTO parlay.rows VALUES ('refunds', 'tel:+13035550104 00000000000000000008', '{"total":"12.3456","transactions":[11,12],"number":8,"charged":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('vouchers', '2113199603', '{"id":2113199603,"state":"spent","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"VgxTogYtYSvX/YyFiVicceYSeW2ZtQt3jiIkWoatipY","has_code":true,"application":"operator","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+13035550104","changed":"2026-06-03T12:00:00Z","changed_by":"demo"}');
INSERT INTO parlay.rows VALUES ('nonces', 'shop eDd7UldXtJRCf4kBT5fXmQ', '{"until":"2026-06-03T12:10:00Z","value":true}');
INSERT INTO parlay.rows VALUES ('vouchers.codes', '3YvuGOA+xTGij+n4287tXQ6WXG3PxAbE3xkjNjx77u0', '1300939351');
INSERT INTO parlay.rows VALUES ('catalog.provisions', '1', '{"id":1,"application":"shop","events":["P_AM_RECHARGING"],"users":[{"range":"tel:+44*","type":"*"}]}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 pins.wrong tel:+447700900002', '{"table":"pins.wrong","key":"tel:+447700900002"}');
INSERT INTO parlay.rows VALUES ('logins', '192.0.2.1/32 "shop"', '{"until":"2026-06-03T12:01:00Z","value":10}');
INSERT INTO parlay.rows VALUES ('pins.wrong', 'tel:+447700900002', '{"until":"2026-06-03T13:00:00Z","value":{"pin":"RKn38Fny2CLZcPrrKwpEzDLp5+R7U4JnXsLYgd6sgxo","count":1,"locked_until":"2026-06-03T13:00:00Z"}}');
INSERT INTO parlay.rows VALUES ('vouchers', '1300939351', '{"id":1300939351,"state":"blocked","owner":"tel:+12025550111","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"3YvuGOA+xTGij+n4287tXQ6WXG3PxAbE3xkjNjx77u0","has_code":true,"application":"operator","identity":"tel:+12025550101","changed":"2026-06-03T12:00:00Z","changed_by":"operator","reason":"stolen"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1344672839', '{"id":1344672839,"supplier_serial":"AB-1","state":"spent","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"IeShWVbaxkoMGlM36cS5ER0rciiQCQB599FYw6qkGK0","application":"operator","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+13035550104","changed":"2026-06-03T12:00:00Z","changed_by":"demo"}');
INSERT INTO parlay.rows VALUES ('access', 'demo/3546a632fe3f5a4c1f20b6d2d8aec5400b9b6822a7516c7b69a043177e40357e', '["sealed","f3e20afc","8CJyolsjvM6FX11MYvGSPFAMQ/PW7pVpt6GLMVSDxOtQnwrycV5NWaQkCqElE4+cpsSt3aKg6a8PFuOGt128YINC3pqO9qPehrpRr6HyJLcfm0fzB80sjOOo5N/S44o5792P+5kWiYwAJao1UGKP9DpGxvA0tdIes/hmVueIzXr8gZmmzPAUz5QkSUwa/pGkb7YcGu/zBywWgF5X6BiJVfiXRA+p0OoXKLzXrXWwGr8cJEMKwYJwu2YVbIK/cLaUgYnmyCTzkJRvjr3107qodh5EZt2lJzuXMrTp1+YMIQ9eajPTodkSn+ElnEjgT7sttCmPFqHZEpyCuVToq/5WRWRFSXydwahBDDniKC3fGFU0qSY6hNUTcvNIPid/L80tOR+lbWPcUxU2aLhb0rn95rta1oohGzeVbgmppUnLDH1PO9cWiLdTnuB87sva7VZzi51+w8XsgcatzXNsHvpNrrqc7ixs3vP7jSm2M0O+RFvroBpE7IP9NwGMPpnndiswbVk02tXgdJmeTu7LeHfqj7gvVL1CGvM9DT5YGVDBjAh2NIoaVGvpGoDw6djYvs7wpMuPR2SFJVphKKmboJepgOGDgCe0sQs2IaoI6H/BUP6k2Jx1UCX7hnVI+pECqGvnm0NYUg384O5W1IKTaeZ8ci/bPBad9HdpRNHcmKCJe/9RbMGYT1Q+aIDURH3KC1sCvINb2rEUWIJXRGNDmG/XWzQntVRgNTXwM06kV14b2TeiwI2VgYSTlyyIJixDqrr0f76l9uyMWzpXQLwPmVJYMu+TwDPr2bP75bdcXJ8rX6CGKfjCphy0j0bEauw7NETteilUyVOEBsR20TTFMQEij4gelp7Ny3kC/+RzYGtNj6I+1MOst7coaeCWE9hP4KbM62pahvnQ0+1JhQus4W4mE1R2STMCl1IyNf82lmWV8gsgMzz/M3wKqdiJ+1X6R71U++7Mg9sA8YGMu5NALCe9Ru8Y97A5moJKXkLSaTiZojfqIsjLDmgwb8fh2S465vn2E3j6dggAsFkNkCYqmgwpbbRxpnbx06rBTOwovhKUfkcvtcCBCe1hjmFwdJF51KB5Vqs0mg+tnpq5eruPv2gczV6r/iTbGxpTiaNeFuBJ+ELh5K0NE+Ng2/MjJFdVq6RBvTmicdN67F5KSeJqhIctkH2nElF/wMyNrpZjSyS0pIb0j6wN33QlGar2LCANNRQpaVQHMOeA+1gjv2Xv6wGGUksRRHeHG2TaXbFSwqu+HG8sDETDDEWZvCVmD1G/IN6eG0bO1C8iSvTJChyXNyD5WgsbeuoocDX9F0XcElFR6a5zTiuvUXvhx3MwLarQGBVa1GVLMuLQTfRa+GH9CF3zdhnbkg8s5mZyvYAfzGBVBTlBm20YrNjoFF9KgfZwjbHd+UZVskpY8TK48iqAuMn1cdIVNG2LLo6KDolfXDgNTctnzooShstN0fiw6LrxjqDP/ug2/2qjFXzwpxQJS72AR554cbJmGnGBGblV55tJ4Um/RODy37wfIXAEwkDp0mPbnedAC5NhsBuw2LwKZHq3egSHzXbGCQAt/T8l0I+DPlEytSbfkiw5ragu38ZXyHpXVTJNVKT2ExTPX4PAk4EXHM0a6yIKH31gSrE5BYQYRLAbD9cbu84xbSZn2bfAGnqeRPNp2zkeaEBrfQAxX0DgHY3dpvhbUbuVTd7qv1a1/E9NfYWmDWP2ka/nQVCfvI2O7p2L+JjiHUIjdrpELYCw03AFyjBsxQyz6ZnamXDOQxdrpE6Kb07tZyR0/yaxJQWQ/+MeyA=="]');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong tel:+447700900001', '{"table":"vouchers.wrong","key":"tel:+447700900001"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780531200000 console.sessions 125109b4eff9ad3ee460d18fb1179070a2a55ebb15274c6748a8ca622d637276', '{"table":"console.sessions","key":"125109b4eff9ad3ee460d18fb1179070a2a55ebb15274c6748a8ca622d637276"}');
INSERT INTO parlay.rows VALUES ('secrets', 'pin', '["sealed","f3e20afc","b0XD/shIrIREY6B2jYROHwSgzL3NwHpSS0oT0PQlIBq920plNxgaV50fUwfD77Li2HYekZWGYOY="]');
INSERT INTO parlay.rows VALUES ('vouchers', '0001000001', '{"id":1000001,"state":"active","currency":"EUR","amount":"10.00","type":"main","created":"2026-06-01T12:00:00Z","pin":"84AYMLZYY7hRuEAVJxVzbuPVtXdXzwN2Atu8tcDFDNo","application":"operator"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001783080000000 vouchers.issues eYppq9Krgtya6w1zvfys2mIcIqxiHocDJMNwsdeB57o', '{"table":"vouchers.issues","key":"eYppq9Krgtya6w1zvfys2mIcIqxiHocDJMNwsdeB57o"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1480058101', '{"id":1480058101,"state":"active","owner":"tel:+447700900001","currency":"EUR","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","application":"demo"}');
INSERT INTO parlay.totals VALUES ('2026-06-01 12:00:00+00', 'GBP', 'opening', 3, 109951170.7777);
INSERT INTO parlay.totals VALUES ('2026-06-03 12:00:00+00', 'USD', 'opening', 6, 500);
INSERT INTO parlay.totals VALUES ('2026-06-01 12:00:00+00', 'EUR', 'opening', 2, 102.5);
INSERT INTO parlay.totals VALUES ('2026-06-01 12:00:00+00', 'USD', 'opening', 2, 110);
SELECT pg_catalog.setval('parlay.new_totals_id_seq', 34, true);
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
