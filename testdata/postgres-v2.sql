-- keys: {"Session":"7.XFF6ZTXJCOJWVVQ2CWVLT5TRAR","Ended":"3.EORVZC7VDDDPZLMFC55EGN5UFY","DiscoveryKey":"P_DISCOVERY/demo/CPQK4LL5RRPVSY5VCSNQ4DAQUG","AdminToken":"ASX3DPATALRUSW7Q2DOHASJGZT","ConsoleURL":"http://127.0.0.1:43033","Cookie":"parlay43033=CIEUSG5KLYNN4MRS6OQD4TTNDB","Owned":1769177560,"Spent":1524725256,"Destroyed":1859338932,"Format":2,"Payments":"8.G6T5AZPDJ6IHPKFDWMKFN2IT7G","StaffToken":"staff.ada.BLTB5TSWGOPIMG4WDF4DNYMLYG","StaffPassword":"edd6w-riltx-nkudh-ckfvh","Code":"F5VMH9MP6GF6","Salvaged":"1.QGWKJ6NKYA37VTIDXJQOGVI7HM","Webhook":"wh_KQNG6XZCONKVLUZ32WUA7QRSSL","WebhookURL":"http://127.0.0.1:33131","WebhookKey":"jHevPgwYEpKFTX9Ktti0xVFDJPh/IcunI0ncyW5Ol38="}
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
INSERT INTO parlay.accounts VALUES ('tel:+12025550103', 'USD', false, NULL, 's5neQoW3MNHrD0gWF5xa7rA/4w+Nu+dIuzGZgb0qT64', 2, '2026-06-03 12:00:00+00', 1010000, '2026-07-03 12:00:00+00', NULL, '2026-07-03 12:00:00+00', '#MM2CWBPJ4QWFWP4W', NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+12025550111', 'USD', false, NULL, 'I7Iasut6COBsvLK8ipv8iTfAAgl6/hBwJ2uMueQCcnw', 10, '2026-06-03 12:00:00+00', 710000, NULL, NULL, '2026-06-03 12:30:00+00', 'tel:+12025550101', 3, '[{"number":8,"type":"main","amount":250000,"deadline":1780489800000,"application":"demo","reference":"room"}]');
INSERT INTO parlay.accounts VALUES ('tel:+13035550104', 'USD', true, NULL, 'WxyWAiX4/Fs/LdqeWV3bTh94zsW4l/Dzd5koMDMauqU', 19, '2026-06-03 12:00:00+00', 1040000, NULL, '[{"type":"Voice","amount":60000,"expires":1783080000000}]', '2026-06-11 12:00:00+00', NULL, 12, '[{"number":4,"type":"Voice","amount":40000,"expired":40000,"deadline":1781179200000,"application":"demo","reference":"trip"}]');
INSERT INTO parlay.accounts VALUES ('tel:+447700900001', 'EUR', false, NULL, '', 73, '2026-06-03 12:00:00+00', 1000000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900002', 'EUR', false, NULL, 'mbdE+9PYlzXuBnB4MDaKA6n7iw56APo2Khw/pJ9SLUU', 1, '2026-06-01 12:00:00+00', 25000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900003', 'EUR', true, NULL, '', 1, '2026-06-01 12:00:00+00', 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900010', 'GBP', false, 20000, '1Gmhkg+JGPGBkU54d0lf+Uou+vmTfsHW+WALAROLlG4', 9, '2026-06-03 12:00:00+00', 1099511707777, NULL, '[{"type":"Voice","amount":0},{"type":"SMS","amount":10000,"expires":1780491600000}]', '2026-06-03 13:00:00+00', NULL, NULL, NULL);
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
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 1000000, 1000000, NULL, '#MM2CWBPJ4QWFWP4W', 'opening', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (2, '2026-06-03 12:00:00+00', 10000, 1010000, '2026-07-03 12:00:00+00', '#MM2CWBPJ4QWFWP4W', 'credit', 'main', 'demo', 'longer', '', NULL, NULL, NULL, true, NULL);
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
INSERT INTO parlay.entries VALUES (15, '2026-06-03 12:00:00+00', 10000, 1020000, NULL, 'tel:+13035550104', 'voucher', 'main', 'demo', 'by supplier', 'voucher 1768699934', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (16, '2026-06-03 12:00:00+00', 10000, 1030000, NULL, 'tel:+13035550104', 'voucher', 'main', 'demo', 'by code', 'voucher 1133454623', NULL, NULL, NULL, NULL, NULL);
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
INSERT INTO parlay.entries VALUES (8, '2026-06-03 12:00:00+00', 50000, 1099511677777, NULL, 'tel:+447700900010', 'voucher', 'main', 'operator', '', 'voucher 1524725256', NULL, NULL, NULL, NULL, NULL);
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
INSERT INTO parlay.mailboxes VALUES (8, 5, 0, 5, 0);
INSERT INTO parlay.mailboxes VALUES (2, 1, 0, 0, 0);
INSERT INTO parlay.mailboxes VALUES (5, 2, 0, 0, 0);
INSERT INTO parlay.mailboxes VALUES (6, 1, 0, 1, 0);
INSERT INTO parlay.mailboxes VALUES (7, 8, 1, 6, 0);
INSERT INTO parlay.messages VALUES (8, 5, NULL, '\x040100009024020200910106b5aad4bacc590480c8d6d5d167bf9a0cc0ee6d555344a0a0a0a464656d6f3e030300910106b1000680c8d6d5d167a09c01a09c01555344b47369703a6976616e406578616d706c652e636f6da5566f696365a5636166c3a9a464656d6fae01040400910102229404919ab47369703a6976616e406578616d706c652e636f6da46d61696e04b8323032362d30362d30332031323a30303a30302e3030305aa4686f6c6495a355534400d09c02a095a355534400cd26ac02a0a000a464656d6f9197a473656174a46f70656eb47369703a6976616e406578616d706c652e636f6da46d61696e95a3555344006402a0b8323032362d30362d30332031323a30313a30302e3030305aa464656d6fc24b05050091010323920501b2696e73756666696369656e742d66756e6473d92c696e73756666696369656e742066756e64733a207468652062616c616e6365206973205553442039392e3030');
INSERT INTO parlay.messages VALUES (2, 1, NULL, '\xe90100000990020392930095a355534400cd271002d9b6757365723d74656c3a253242313330333535353031303426747970653d6d61696e26616d6f756e743d352e3030267472616e73616374696f6e3d36266b696e643d6c617073652663757272656e63793d5553442662616c616e63653d3130302e3030266170706c69636174696f6e3d64656d6f267265666572656e63653d7461786926746578743d2672656c617465643d33266576656e745f69643d42444e5a4a364148325651364b444d364f534536414d36565049b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca01');
INSERT INTO parlay.messages VALUES (5, 2, NULL, '\x7100000490020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca017000000490020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca01');
INSERT INTO parlay.messages VALUES (6, 1, NULL, '\x2f0101009004b174656c3a2b343437373030393030303130a3474250a009cf000000dc6acfac00cf0000c9c467c90400');
INSERT INTO parlay.messages VALUES (7, 8, NULL, '\x0802ce3b9aca0100900803ce3b9aca000090320404009101020a9204939605ad2b343437373030393030303031a00000a00095a345555200cd26ac02a872696e67746f6e65720000049101020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca014b0505009101030b920501b2696e73756666696369656e742d66756e6473d92c696e73756666696369656e742066756e64733a207468652062616c616e6365206973204555522039392e3030570600009001b4505f554e4b4e4f574e5f5355425343524942455200d927757365723a207468657265206973206e6f206163636f756e74202b343437373030393030303939b2756e6b6e6f776e2d73756273637269626572710000049101020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca00');
INSERT INTO parlay.meta VALUES (2, false);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'payout', 1, -97, 1);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'transfer-in', 2, 6, 2);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'transfer-out', 2, -6, 3);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'USD', 'hold', 2, -9, 4);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'credit', 1, 1, 6);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'credit', 1, 3, 7);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'disable', 1, 0, 8);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'expiry', 1, -6, 10);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'hold', 3, -26, 11);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'extend', 1, -5, 12);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'forfeit', 2, -101, 13);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'lapse', 1, 5, 14);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'voucher', 1, 5, 15);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'expiry', 1, -7, 16);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'capture', 1, -1, 17);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'change', 1, 0, 18);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'debit', 2, -22.3456, 19);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'enable', 1, 0, 20);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'debit', 1, -0.3, 21);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'JPY', 'disable', 1, 0, 22);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'disable', 1, 0, 23);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'voucher', 3, 3, 24);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'disable', 1, 0, 25);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'close', 2, 0, 26);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'release', 2, 6, 27);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'change', 1, 0, 28);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'renumber', 1, 0, 29);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'debit', 70, -0.7, 31);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'credit', 7, 14, 33);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'USD', 'refund', 3, 16.3456, 34);
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\x05ef50e27cb7b349fc97c15a', '\xe24772a1e406d82b7e', 'tel:+12025550103');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\x18473a1ddaac14992ec1b8f5', '\xcef80ca74b96ae1a81', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (2, 0, 1783080000, '\x2590c1364ef9bdb3e2e16af2', '\xe872ac8a96f4a67e14', '#MM2CWBPJ4QWFWP4W');
INSERT INTO parlay.refs VALUES (5, 6, 1783080000, '\x2e7376d3d60b4804151c75e0', '\x4440308d901582f6ec', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (9, 0, 1780574400, '\x34846b04d7d7853ca321dc9b', '\xd0bc26d3cecdfc2e8c61b96ca7fd1497abcf', 'tel:+447700900010');
INSERT INTO parlay.refs VALUES (8, 0, 1783081800, '\x52816c2faf220ac1bef38dc8', '\xd868da96d28f811490', 'tel:+12025550101');
INSERT INTO parlay.refs VALUES (15, 0, 1783080000, '\x54965aa5eaa9607725b91fd4', '\xada2e7e1763d679a56', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (7, 0, 1812024000, '\x66e412f3fa4cce1a0959a9e1', '\xb573a9d5e80de9c4b2', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (11, 0, 1783080000, '\x6e6a3087841da4550f91d2f8', '\xa17e05c0fa52aac58c', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (4, 0, 1783771200, '\x6f57ff16088bad7f075f5229', '\x3c8ddd55c8390d2867', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (19, 0, 1780660800, '\x777c15ca0b8e5f3f1ef82ff6', '\x5cf566db3368775a2a', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (12, 0, 1783080000, '\x87c145ed525719d5e2d74eb7', '\xa3525d0d47dd4ba19e', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (16, 0, 1783080000, '\x883feb763a35367bcf00456b', '\x9e92136f45de29fd1c', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (9, 0, 1783080000, '\x8cf25628709defee8a93610f', '\xaed6133d99a94e6a79', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (3, 0, 1782907500, '\x9f353b968a35d8600e1fef32', '\x624d326426709a8cfa', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (10, 0, 1783080000, '\x9f5010f8bd2b39d586c27ab5', '\x771aadd7df54d024bd', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (4, 5, 1783080000, '\xa32bc8bd2be78b5d80ae510b', '\xf3ef174f04a1da22c2', 'sip:ivan@example.com');
INSERT INTO parlay.refs VALUES (3, 0, 1783080000, '\xb76f0b84a9d1062714396518', '\x44abfe6e1f563969c8', 'sip:ivan@example.com');
INSERT INTO parlay.refs VALUES (13, 0, 1783080000, '\xc2f6f5c55665abc808087140', '\xe9234c2993352bdf4f', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (8, 0, 1783080000, '\xc614343601b8a4b8e7a34489', '\x7943a9c813983d427f', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (14, 0, 1783080000, '\xd4c78d0f65550c860dc44af4', '\x04e628fe2db4c4312c', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (17, 0, 1780574400, '\xe254d8102ac94ca7f7cae103', '\xfe2f2c5cb3e8f53f6c7f386477a70b85a436', 'tel:+13035550104');
INSERT INTO parlay.refs VALUES (2, 0, 1812024000, '\xf3cf9ef7fc3b2a5542d32db3', '\xae5a1840e2e2a98d96', 'tel:+12025550102');
INSERT INTO parlay.refs VALUES (73, 0, 1780660800, '\xf655c7ec4003d7ecb2038077', '\xb5a6a85d941f1aabe1', 'tel:+447700900001');
INSERT INTO parlay.rows VALUES ('catalog.managers', '6', '{"application":"demo","carrier":"iiop","name":"agreement/37XFRZFQZDJRZLHKRJ2WM6ZANM","secret":"juOozT6NTzM5hOtJfmlO3XAOIzmIozYhJp8ymYkZVAA=","created":"2026-06-03T12:00:00Z","callbacks":["127.0.0.1 IOR:000000000000002949444c3a6f72672f63736170692f616d2f49704170704163636f756e744d616e616765723a312e3000000000000000010000000000000048000102000000000a3132372e302e302e3100a7390000000963616c6c6261636b73000000000000010000000100000018000000000501000100000001000100010001010900000000"]}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '7', '{"application":"shop","carrier":"session","name":"instance/instance-1","terms":{"currencies":["EUR"]},"on_behalf_of":"ringtones","secret":"xYZQzipKAIpjvBOHjWNCSZSvWjKGNAFls2CAKWNawok=","created":"2026-06-03T12:00:00Z","callbacks":["1"],"listening":true,"last_notification":1000000001,"epoch":1,"expires":"2026-06-04T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong ASHnFO2bvT1NL7gAuXCAgk7FHLaAlpRPoeIIBfgwYrQ', '{"table":"vouchers.wrong","key":"ASHnFO2bvT1NL7gAuXCAgk7FHLaAlpRPoeIIBfgwYrQ"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '3', '{"application":"demo","carrier":"session","secret":"AiqS6jE8bzq4PXayEXlPu9iDi30QrKTIxQMMgrNr5VU=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('secrets', 'admin', '["sealed","f3e20afc","SdXFmTDFF6/22SWVRyU+tIE8KADwTK+qIjMwjpbqg5FrT8/N2bRt5LBP/r7YXaGxB4AS7kf6UGA="]');
INSERT INTO parlay.rows VALUES ('vouchers', '1976833489', '{"id":1976833489,"state":"blocked","owner":"tel:+12025550111","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"QlzzSgnHjjuoESKA+xVLzmNx34ECDKwiqN1jd8ntSDw","has_code":true,"application":"operator","identity":"tel:+12025550101","changed":"2026-06-03T12:00:00Z","changed_by":"operator","reason":"stolen"}');
INSERT INTO parlay.rows VALUES ('vouchers.codes', 'QlzzSgnHjjuoESKA+xVLzmNx34ECDKwiqN1jd8ntSDw', '1976833489');
INSERT INTO parlay.rows VALUES ('applications.domains', 'bcb43be1a1e381f21e06bb703a56aab163ebed44e5eb65a2ecaf1e36a7b73251', '"legacy"');
INSERT INTO parlay.rows VALUES ('catalog.managers', '1', '{"application":"demo","carrier":"session","secret":"Ee/VisIzyCtMB9oUuRDYAncQLzFewBmxqguaQLDrA3w=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('counters', 'provisions', '1');
INSERT INTO parlay.rows VALUES ('deadlines', '001783080000000 vouchers.issues 39LINpgoTfOnC5eVguSu8lF1XPlmHhA9jXND9ZwNzB4', '{"table":"vouchers.issues","key":"39LINpgoTfOnC5eVguSu8lF1XPlmHhA9jXND9ZwNzB4"}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'demo', '{}');
INSERT INTO parlay.rows VALUES ('logins', '192.0.2.1/32 "shop"', '{"until":"2026-06-03T12:01:00Z","value":10}');
INSERT INTO parlay.rows VALUES ('staff', 'ada', '["sealed","f3e20afc","2HzpsNTIObeLHa0zc3lv8aqtorx2/PsA9T/czsWBmLdfAKVe36/zbhU80c9co8wZnFcEMYgTxLdqoAonZ4jVHjQROtwfs+h2nlfiLFnQMkwLePhllyBmCNkMRJwrXeWBU2gIpEjPmojTkrtGGIToeKqo2QEjcUwlIcIPdUOYYDhwEw0Q8MnLr1zPMFuOT/+S6OoAbT3sDCZC9Ien4IAZ/VIX7rA815LaV4rtFLEwuDhViMze2bOIPjenjN1ebgjbgoSFnodtOK0hCGmFfsd46KQ66tWK6ViLol/u+6muNtqjaWOtBouxq1yv+vbbmZnsQzGfPAMFf0T/JxuvXb4tbjQ/6HbD7pjOWvdpw4aG"]');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '7/1000000001', '{"events":["P_AM_CHARGING"],"users":[{"range":"tel:+447700900001","type":"main"}],"given":{"ChargingEvents":["P_AM_CHARGING"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":""}]}}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong tel:+447700900001', '{"table":"vouchers.wrong","key":"tel:+447700900001"}');
INSERT INTO parlay.rows VALUES ('vouchers.owned', 'tel:+447700900001 1769177560', '1769177560');
INSERT INTO parlay.rows VALUES ('catalog.managers', '2', '{"application":"demo","carrier":"webhook","name":"webhook/wh_KQNG6XZCONKVLUZ32WUA7QRSSL","data":"{\"url\":\"http://127.0.0.1:33131\",\"from\":\"127.0.0.1\"}","secret":"ypOVtgup1mOOpVT0yHF3F6STX/iIWaTpPXWGl76c44A=","created":"2026-06-01T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '8', '{"application":"demo","carrier":"session","secret":"KbzdhBWrI+QBLTTjGvHfgmfE6h6SFRJr/DmWAvLDxDY=","created":"2026-06-03T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T13:00:00Z"}');
INSERT INTO parlay.rows VALUES ('refunds', 'tel:+12025550101 00000000000000000002', '{"total":"4.00","transactions":[3],"number":2,"charged":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('topup.batches', 'bonus', '{"paid":2,"until":"2027-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('console.sessions', '6bef7946f39db51a4239671669211001da802118765d112d5e295100db6da379', '{"until":"2026-06-04T00:00:00Z","value":{"password":"81ce7ba88be095a7f9afe11cb8ca1b79cb54e79b0cd440e8033766d12fd0f6d4"}}');
INSERT INTO parlay.rows VALUES ('vouchers.codes', 'w8oLtH8LDpNSqg1vHfUKVyaMXYMW+edH5gXa5zrHrlU', '1133454623');
INSERT INTO parlay.rows VALUES ('refunds', 'tel:+13035550104 00000000000000000008', '{"total":"12.3456","transactions":[11,12],"number":8,"charged":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('secrets', 'pin', '["sealed","f3e20afc","jzNrZxRrwo54SDuZzztzk6sNsL4zGsAaOAKi0ziXJpeWI/qHTYx/NgfxJhu+3zVJLsBTtZpsKlM="]');
INSERT INTO parlay.rows VALUES ('vouchers', '1769177560', '{"id":1769177560,"state":"active","owner":"tel:+447700900001","currency":"EUR","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","application":"demo"}');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', 'tel:+447700900001', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780498800000', '{"1":71,"3":1}');
INSERT INTO parlay.rows VALUES ('vouchers', '0001000001', '{"id":1000001,"state":"active","currency":"EUR","amount":"10.00","type":"main","created":"2026-06-01T12:00:00Z","pin":"qq0kH4ecPVlV/LxaBo/WbCSNJHfIKFT2Bf3fTQJRmDY","application":"operator"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1524725256', '{"id":1524725256,"state":"spent","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"f4mAtxxvYay5Pw+DtQbOQfB00FYE3y7jCejVKwXz68k","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+447700900010","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('vouchers.issues', '39LINpgoTfOnC5eVguSu8lF1XPlmHhA9jXND9ZwNzB4', '{"until":"2026-07-03T12:00:00Z","value":{"terms":"1 1.00 \"USD\" \"\" -62135596800000 \"tel:+12025550101\" \"\" \"letters\" 12","ids":[1976833489]}}');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', 'ASHnFO2bvT1NL7gAuXCAgk7FHLaAlpRPoeIIBfgwYrQ', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '2/1000000001', '{"events":["P_AM_ACCOUNT_LOW"],"users":[{"range":"tel:+1303*","type":"*"}],"given":{"ChargingEvents":null,"Users":null},"callbacks":["http://127.0.0.1:33131"],"lapses":true}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488060000 logins 192.0.2.1/32 "shop"', '{"table":"logins","key":"192.0.2.1/32 \"shop\""}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488600000 nonces shop eDd7UldXtJRCf4kBT5fXmQ', '{"table":"nonces","key":"shop eDd7UldXtJRCf4kBT5fXmQ"}');
INSERT INTO parlay.rows VALUES ('applications', 'local', '["sealed","f3e20afc","pVAaZs3SCFNPvHcOzJG/g9KCNERCkBIO6G7jmFG9YWlN4jrthYni4zMdWzKuV+XnOAOJNqAJIP+fGBGn3/KUnzQtEDeH5oN71QO1VfyW4ME="]');
INSERT INTO parlay.rows VALUES ('catalog.provisions', '1', '{"id":1,"application":"shop","events":["P_AM_RECHARGING"],"users":[{"range":"tel:+44*","type":"*"}]}');
INSERT INTO parlay.rows VALUES ('instances', 'shop/6212a06cac8b50f7a9f4a2667fb8178722cbf48e5e5922193b5d6f5d9413d1ec', '["sealed","f3e20afc","AysMyuz4jBjJk/riClCEiwK18uRLrZxzHcOG5dyIqGFvpnAHz31lk2zSxp026W2LRnwOY04gkWaSPC7k9AwEGgv9YukdK8cjvlkEkD+njh7nPbVSy58Yiy7kKnPQIy3DsRepHgEuqP+AldtKTLMbjI79b6p4r4BXIrEVNFHPVbe3dR2n9oXX82eS6gRINEfgAieWEHVbC6NRPxjkAdJ9gZDOLM0Aa6lFcfHPgxrWeRO/dzdA4g4sDoB3iFzsY/mKZ8msN8d2N0G9nKKAR+e271sl77DJJy2uPlMfByKss/8L9h3zRF/sp4alUuyj3NEmL3exkyiaVkiu61mwz/Gdnd98mKAaO++J0A=="]');
INSERT INTO parlay.rows VALUES ('vouchers.owned', 'tel:+12025550111 1976833489', '1976833489');
INSERT INTO parlay.rows VALUES ('vouchers.seeds', '39LINpgoTfOnC5eVguSu8lF1XPlmHhA9jXND9ZwNzB4', '{"until":"2026-06-04T12:00:00Z","value":"JNLTCV22WUFMKGBQUYKX3OYWJL"}');
INSERT INTO parlay.rows VALUES ('applications', 'legacy', '["sealed","f3e20afc","WsCB3DJP3lyVXPls6QFcX7vT4DvGOwnmwwNEyoc3VSVSmqmlgxQTED8nrb5LfwlNPKlidX9aN2XshxTyUJkL6T0oNz6lbU6TobhDLJ6kHtK0bx49qBixaksVyyXuwKimQFXxBm+n+QxRCg=="]');
INSERT INTO parlay.rows VALUES ('catalog.managers', '5', '{"application":"demo","carrier":"soap","name":"correlator portal-1","data":"{\"correlator\":\"portal-1\",\"namespace\":\"http://www.csapi.org/schema/parlayx/account_management/notification/v4_0/local\",\"from\":\"127.0.0.1\"}","secret":"NLNgFBmPPMlQXuo6KabgRbhRUaNiiyhukc//Anseano=","created":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('counters', 'managers', '9');
INSERT INTO parlay.rows VALUES ('nonces', 'shop eDd7UldXtJRCf4kBT5fXmQ', '{"until":"2026-06-03T12:10:00Z","value":true}');
INSERT INTO parlay.rows VALUES ('vouchers', '1133454623', '{"id":1133454623,"state":"spent","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"w8oLtH8LDpNSqg1vHfUKVyaMXYMW+edH5gXa5zrHrlU","has_code":true,"application":"operator","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+13035550104","changed":"2026-06-03T12:00:00Z","changed_by":"demo"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1859338932', '{"id":1859338932,"state":"destroyed","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"poqx6BblpcjevYldJ1rmQr2UQIy8hoOUxSL1+ytFfMs","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('secrets', 'tokens', '["sealed","f3e20afc","UTwKi5KsuRnAhv8jYPV5SGSHogAXPPSr5wM3lycG3Ij801bwlskSx8s4/9thbhVZeTWkBm7+qYY="]');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780322400000', '{"1":71,"3":1}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'shop', '{"methods":["updateBalanceReq","createNotification","getNotification","enableNotifications"],"ranges":["tel:+4477*"],"rate":1000,"events":["P_AM_CHARGING","P_AM_RECHARGING"],"plans":["P_ADDRESS_PLAN_E164"],"notification_ranges":["tel:+4477*"],"currencies":["EUR","GBP"],"history_from":"2026-06-02T12:00:00Z","history_to":"2026-06-03T12:00:00Z","max_addresses":9}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 pins.wrong tel:+447700900002', '{"table":"pins.wrong","key":"tel:+447700900002"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780574400000 vouchers.seeds 39LINpgoTfOnC5eVguSu8lF1XPlmHhA9jXND9ZwNzB4', '{"table":"vouchers.seeds","key":"39LINpgoTfOnC5eVguSu8lF1XPlmHhA9jXND9ZwNzB4"}');
INSERT INTO parlay.rows VALUES ('secrets', 'webhook/wh_KQNG6XZCONKVLUZ32WUA7QRSSL', '["sealed","f3e20afc","/Li4fDZpY28lt9PqKmeTzpZ803JEe1DisuCzfOz3ow8YWcvlu3OiQ6ned5+ZelpGbX8VM4kYVnLzKI/sjmLuaeSxSV2Yx3/lTqQ="]');
INSERT INTO parlay.rows VALUES ('access', 'demo/99f2d47a658eba64c099f55e048f50178c05e19b0feacb1ed9d4d9516d705100', '["sealed","f3e20afc","ePX0q4SnvPgLeyY8mfygRf4qqvR8TFqilU2CCnRHK+UbpkK+m748GRVKclmM/xqaP/wgPYhHGLZaaHzwHN92V6lQDTDYyiWNW19mPlfTjVLnMQsZ2RRmexWeGPImyQNBZKFL0g8dsnCTmCHLn754Jm9VE7Dgrv+1UGtqpfxYfOoyiI/M/xZJ8rnDYJzUeqGJGVBeKFniHih+9XfT26JLWF3afCvGTc+KIWRg4ciLCALjBjJ8LgdQZ0t5wpN7CXX8j95BJvLTdAXH8ACyZBTtRcY6vG+hEAkb2dnXRAjL7PImQfIerlBzdgj2jhnh0Nowlm40JhpwH9qjgB0Jo3vP82pgbu8rMrF6EquL9+7UNhgRqefW6IOFyjNbC/O98R5cy1iS1OcXAjodZWrPVaJA7/RK9aYMSYQ6lbbuavAI31QLx0YrdqKTIquXEhsYs0MRiZDum9gvPPKwZYdkx4HN658PFayEZQ7ICeRoKfR4luvvPIZMAtBrpHp5m3HjVmF8ZfpQ/3sBBsC3F8yG1LmGjVNYwehDRah3Die86BmiCknyd3l/cwlyhNrbWOQ3I9sv4N1cFjmKs2mDITPs+5DbSvJTsnRPBOjQQ3lZoCbN/mPKAj0fiaRTUSkwYUmk9WX4F2Lwy/zwZztN7I5uWHBW9uoymuqceyqB4cBwK9lZguSdp9OE/I6Lt0WagafzPIi0/bKkjEpAPU+N39U9fyGN5suMhRj3/+tqIOV080gKmkSWrTSsy7i7Dva3LOsXd3J0RvvRH8MmcrYVmREvGdhygGICT4uGKJt2gP0MM7Yjy4bJe+pKlLG3nUALP8pluPNg/aK3TToiC+v9z3dxOo7JWhWxDW38QELPAA05vlvhxidzxFxK7jm+XF5vMmwoeAm0ptb58TogjYorGErlWO/hJmsnVR2vVYIPpdfx1Vu0gNSd71gdoCycatf/2D2tLGPgpgi6/YuA9HB4I8zgG0TRgljwEeqbJBc4yZpffp5ZOPrFTQG9eaY3/hvr6dQ/D4ILswkU0vSwcuBygGqcwAVr1K85qODTT8i9LMbyp9luYLWKIwM161/cdeM422vcDNT2zw3IU7JeABXWwQHAMIAUQKb1OHhXHnc8zmY58LbiEWnugPNdUcpibMx/8OX2yxSfvYQL3qVYO8aqhnvIyVnV4HxeHmgzM7Lt19MEqI5+NxRM0Nq8yp5BGqodl6ExdnftlGQgFASNmYzH/AOgHLzk3HDt7txd/nlhp3YbLF1VqT44N7FJsVuYj28mr/GCibU5Y7JUj2b8doQoNUu6M1WfrFJ/9Xok2zTsw1oHUjbLZWmHVaL+VVUUQyn6jb5YlLMiBh+Di5JlP0aEg6qgX3LLXDLbgk1XaqSFCSHODKxDMJy0D5tY9BsLvJPDXAxWtrIXMM0ZTH8CBHve/Z2XTTzuqh9fFifn2WLjvzTJiH6kI9Rm/nOmFEUhCoK1xw26tv160uaiev/h0KURoJu9AwZcYZpHDevhjkIO9SAU/JzOyw6eABekMmCbVjFOgno5m3aGDElZUTSOTE7AXIl0yxTGKPmhlsEI8oRU+Uod4lwUKcQNFgPjBHY39UIPRfMpSxjjprIMGZBDsblXzOjMkAwjF2ow1geOl540b8O0JIpX6yzDw5Edc4Y2aXR1ePjROjdPoke7j0MHQSd2t5PvjgDKa6207Vy0gO2Daq6XHYDc7rkuaG3PFAjYMWP1Kyfvuy9MqwMFumof6IQduxoouJiMZktiZ2A7yxjHse0zmkp0xj07RlRUI9wftxeLdJbG9uuRYmdQew=="]');
INSERT INTO parlay.rows VALUES ('applications', 'demo', '["sealed","f3e20afc","EWRcs+h8LchbPbxqMrqJWFrPEFVwirlLxX16dL191SOXAcjJ7Qk+9Cd+PpyxtsjeUjXVHLvHWZERlT2xDGfEnQ=="]');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'legacy', '{}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '5/1000000001', '{"events":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"users":[{"range":"tel:+447700900001","type":"*"}],"given":{"ChargingEvents":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":"*"}]},"callbacks":["http://127.0.0.1:42361"]}');
INSERT INTO parlay.rows VALUES ('vouchers', '0000000077', '{"id":77,"state":"spent","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"AKo0oUd4iDr0sBSPiVf0fWmnZWPWCQ5KAF9CwshQZBE","application":"operator","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+13035550104","changed":"2026-06-03T12:00:00Z","changed_by":"demo"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1768699934', '{"id":1768699934,"supplier_serial":"AB-1","state":"spent","currency":"USD","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","pin":"mKhrWYy1W7Cp45bk6Uu2i11747YxbcfTmD9thnYV95o","application":"operator","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+13035550104","changed":"2026-06-03T12:00:00Z","changed_by":"demo"}');
INSERT INTO parlay.rows VALUES ('vouchers.serials', '03 AB1', '1768699934');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'local', '{}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780531200000 console.sessions 6bef7946f39db51a4239671669211001da802118765d112d5e295100db6da379', '{"table":"console.sessions","key":"6bef7946f39db51a4239671669211001da802118765d112d5e295100db6da379"}');
INSERT INTO parlay.rows VALUES ('pins.wrong', 'tel:+447700900002', '{"until":"2026-06-03T13:00:00Z","value":{"pin":"mbdE+9PYlzXuBnB4MDaKA6n7iw56APo2Khw/pJ9SLUU","count":1,"locked_until":"2026-06-03T13:00:00Z"}}');
INSERT INTO parlay.rows VALUES ('applications', 'shop', '["sealed","f3e20afc","2lWOh3gdKvRIQDC8XBC4OZEUT7zrGxT9Qc8l/reNdhF4Q40RwIYKWsViWOaity3Z1BVHFIweWgRZsn4fUmKCDQ9IlNePOAYvm2t9JazQDT+o9XSsh0sY922Ja6ZP8S8NaYpJqEp8aYCQ2pC5uroOUN9YLCHsxOYRCVRu7HxzxxOjCm4YvT8VLT0KNcSbVXijp1NXKN8QgKp3663U8IePNp23xTKZtvCTA5NeAxqy8un5RT/gNsvWNvz475Tk26WI4XolNfoZ6s6r8bptFoHuhQaMlLHBOgxIDGrdm6rvHPDYDQiM3GPn+lxa+x9q3mLH8chhoOgwhgfPYiMj7ORGtiNn/Ug84xdBk2xF7on0yD15TQ=="]');
INSERT INTO parlay.totals VALUES ('2026-06-01 12:00:00+00', 'USD', 'opening', 2, 110);
INSERT INTO parlay.totals VALUES ('2026-06-01 12:00:00+00', 'EUR', 'opening', 2, 102.5);
INSERT INTO parlay.totals VALUES ('2026-06-03 12:00:00+00', 'USD', 'opening', 6, 500);
INSERT INTO parlay.totals VALUES ('2026-06-01 12:00:00+00', 'GBP', 'opening', 3, 109951170.7777);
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
