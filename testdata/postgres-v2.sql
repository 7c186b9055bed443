-- keys: {"Session":"6.J4JVNZYMVHLNXQU4UQFX2GMYNW","Ended":"2.WFRIAA22U6Q3YEAIBZBTD77OZW","DiscoveryKey":"P_DISCOVERY/demo/Q2R2ALEI6QGHDY2J2KBP3YPTJS","AdminToken":"MBZAHRUPO4NO4MOF3HD7EMYRV5","ConsoleURL":"http://127.0.0.1:38985","Cookie":"parlay38985=27CXFXLFEZPNN7UBCM5J6W6HSE","Owned":1064868961,"Spent":2103253342,"Destroyed":1166296952}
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
INSERT INTO parlay.accounts VALUES ('tel:+447700900001', 'EUR', false, NULL, '', 73, '2026-06-03 12:00:00+00', 1000000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900002', 'EUR', false, NULL, 'IRXLOT8QNp555KRi+MJmHUbfXudO33udZvnfLR/SbaE', 1, '2026-06-01 12:00:00+00', 25000, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900003', 'EUR', true, NULL, '', 1, '2026-06-01 12:00:00+00', 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.accounts VALUES ('tel:+447700900010', 'GBP', false, 20000, 'QM7CusJrdUXXMmas1D2ag83HaTEZq6LJ2HfaauO45OY', 9, '2026-06-03 12:00:00+00', 1099511707777, NULL, '[{"type":"Voice","amount":0},{"type":"SMS","amount":10000,"expires":1780491600000}]', '2026-06-03 13:00:00+00', NULL, NULL, NULL);
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '4');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'local');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '1');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '5');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '6/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'shop');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.provisions', '1');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.notifications', '4/1000000001');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.agreements', 'demo');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '6');
INSERT INTO parlay.catalog_changes VALUES (1, 'catalog.managers', '2');
INSERT INTO parlay.entries VALUES (1, '2026-06-03 12:00:00+00', 0, 0, NULL, 'sip:dan@example.com', 'disable', 'main', 'operator', '', '', NULL, NULL, NULL, NULL, NULL);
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
INSERT INTO parlay.entries VALUES (8, '2026-06-03 12:00:00+00', 50000, 1099511677777, NULL, 'tel:+447700900010', 'voucher', 'main', 'operator', '', 'voucher 2103253342', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.entries VALUES (9, '2026-06-03 12:00:00+00', 30000, 1099511707777, NULL, 'tel:+447700900010', 'credit', 'main', 'demo', 'r-1', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO parlay.mailboxes VALUES (4, 2, 0, 0, 0);
INSERT INTO parlay.mailboxes VALUES (5, 1, 0, 1, 0);
INSERT INTO parlay.mailboxes VALUES (6, 8, 1, 6, 0);
INSERT INTO parlay.messages VALUES (4, 2, NULL, '\x7100000490020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca017000000490020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca01');
INSERT INTO parlay.messages VALUES (5, 1, NULL, '\x2f0101009004b174656c3a2b343437373030393030303130a3474250a009cf000000dc6acfac00cf0000c9c467c90400');
INSERT INTO parlay.messages VALUES (6, 8, NULL, '\x0802ce3b9aca0100900803ce3b9aca000090320404009101020a9204939605ad2b343437373030393030303031a00000a00095a345555200cd26ac02a872696e67746f6e65720000049101020392930095a345555200cd26ac02d93e757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d2d302e3330267472616e73616374696f6e3d3732b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca014b0505009101030b920501b2696e73756666696369656e742d66756e6473d92c696e73756666696369656e742066756e64733a207468652062616c616e6365206973204555522039392e3030570600009001b4505f554e4b4e4f574e5f5355425343524942455200d927757365723a207468657265206973206e6f206163636f756e74202b343437373030393030303939b2756e6b6e6f776e2d73756273637269626572710000049101020392930195a345555200cd271002d93d757365723d74656c3a25324234343737303039303030303126747970653d6d61696e26616d6f756e743d312e3030267472616e73616374696f6e3d3733b8323032362d30362d30332031323a30303a30302e3030305ace3b9aca00');
INSERT INTO parlay.meta VALUES (2, false);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'change', 1, 0, 1);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'disable', 1, 0, 2);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'enable', 1, 0, 3);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'credit', 1, 3, 4);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'voucher', 1, 5, 5);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'JPY', 'disable', 1, 0, 6);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'opening', 2, 102.5, 7);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'GBP', 'opening', 3, 109951170.7777, 8);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'credit', 1, 1, 9);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'EUR', 'debit', 1, -0.3, 10);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-03 12:00:00+00', 'GBP', 'expiry', 1, -7, 11);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'debit', 70, -0.7, 12);
INSERT INTO parlay.new_totals OVERRIDING SYSTEM VALUE VALUES ('2026-06-01 12:00:00+00', 'EUR', 'disable', 1, 0, 13);
INSERT INTO parlay.refs VALUES (9, 0, 1780574400, '\x1e8dfdf5dc5d19606be7d448', '\x5f18b28ce1a4384a5b29a6a7998c742bb839', 'tel:+447700900010');
INSERT INTO parlay.refs VALUES (73, 0, 1780660800, '\xbdbcb6bc2a9bfafdc91937d4', '\x176350a902f512515a', 'tel:+447700900001');
INSERT INTO parlay.rows VALUES ('instances', 'shop/6212a06cac8b50f7a9f4a2667fb8178722cbf48e5e5922193b5d6f5d9413d1ec', '{"encrypted_token":"pRbaKJcy58nk0d0JjeFihlNPBuOEkaT6/yxZPC3TH3R599+wcFS5/e8GMHMgxmwvnhz/TY2K/HY=","spec":"d24a95bb9fa380bcd528466ca4f2e82ab3748dbc82b9d4e0af3ac83d833b70b2","manager":"instance/instance-1","created":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('vouchers', '1064868961', '{"id":1064868961,"state":"active","owner":"tel:+447700900001","currency":"EUR","amount":"1.00","type":"main","created":"2026-06-03T12:00:00Z","application":"demo"}');
INSERT INTO parlay.rows VALUES ('vouchers', '2103253342', '{"id":2103253342,"state":"spent","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"1hSVCBI5ZoAvYDtz/hLOSt/gwY0CRDdH1Aq0qp3h9fg","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","spent_by":"tel:+447700900010","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '5', '{"application":"demo","carrier":"iiop","name":"agreement/AK3EY4CGDBUOHTELLDPU5QYX44","secret":"SwFOASQ+Rd8CA44dNMynjuLJEw+dsf/BA3PNhisuGvE=","created":"2026-06-03T12:00:00Z","callbacks":["127.0.0.1 IOR:000000000000002949444c3a6f72672f63736170692f616d2f49704170704163636f756e744d616e616765723a312e3000000000000000010000000000000048000102000000000a3132372e302e302e3100a48d0000000963616c6c6261636b73000000000000010000000100000018000000000501000100000001000100010001010900000000"]}');
INSERT INTO parlay.rows VALUES ('applications', 'shop', '{"id":"shop","secret":"shop-secret","callback_hosts":["shop.example"],"framework_role":true,"null_authentication_from":["198.51.100.0/24"],"trusted_from":["198.51.100.0/24"],"verifies_users":true,"repeats_references":true,"stale_timestamps":true}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'demo', '{}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '6/1000000001', '{"events":["P_AM_CHARGING"],"users":[{"range":"tel:+447700900001","type":"main"}],"given":{"ChargingEvents":["P_AM_CHARGING"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":""}]}}');
INSERT INTO parlay.rows VALUES ('vouchers', '0001000001', '{"id":1000001,"state":"active","currency":"EUR","amount":"10.00","type":"main","created":"2026-06-01T12:00:00Z","pin":"9hZNx60019GBRp+p/szd3wdS6u3m42n1IlrJzlbuI2E","application":"operator"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 pins.wrong tel:+447700900002', '{"table":"pins.wrong","key":"tel:+447700900002"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong LC+UAiEvVNPIAGPVtgRbbXuyenQSxkxuZpLbiAcfmQ8', '{"table":"vouchers.wrong","key":"LC+UAiEvVNPIAGPVtgRbbXuyenQSxkxuZpLbiAcfmQ8"}');
INSERT INTO parlay.rows VALUES ('nonces', 'shop eDd7UldXtJRCf4kBT5fXmQ', '{"until":"2026-06-03T12:10:00Z","value":true}');
INSERT INTO parlay.rows VALUES ('vouchers', '1166296952', '{"id":1166296952,"state":"destroyed","currency":"GBP","amount":"5.00","type":"main","created":"2026-06-03T12:00:00Z","expires":"2026-06-04T12:00:00Z","pin":"szYdkt4Y9uCFsN28LZ1SZDXomme76Y58BW7whLCM++Y","application":"operator","batch":"spring","closed":"2026-06-03T12:00:00Z","changed":"2026-06-03T12:00:00Z","changed_by":"operator"}');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', 'LC+UAiEvVNPIAGPVtgRbbXuyenQSxkxuZpLbiAcfmQ8', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '4', '{"application":"demo","carrier":"soap","name":"correlator portal-1","data":"{\"correlator\":\"portal-1\",\"namespace\":\"http://www.csapi.org/schema/parlayx/account_management/notification/v4_0/local\",\"from\":\"127.0.0.1\"}","secret":"eYQKUdTbJDhX3gA6Zsaiv6sQEtM1L//as/rx+U9oTMc=","created":"2026-06-03T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('applications', 'demo', '{"id":"demo","secret":"demo-secret"}');
INSERT INTO parlay.rows VALUES ('applications', 'local', '{"id":"local","secret":"C2WIEJW3SQR4HIRL4YJGBBVMA4"}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'local', '{}');
INSERT INTO parlay.rows VALUES ('catalog.notifications', '4/1000000001', '{"events":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"users":[{"range":"tel:+447700900001","type":"*"}],"given":{"ChargingEvents":["P_AM_CHARGING","P_AM_RECHARGING","P_AM_ACCOUNT_LOW"],"Users":[{"Plan":"P_ADDRESS_PLAN_E164","AddrString":"+447700900001","Name":"","Presentation":"P_ADDRESS_PRESENTATION_UNDEFINED","Screening":"P_ADDRESS_SCREENING_UNDEFINED","SubAddressString":"*"}]},"callbacks":["http://127.0.0.1:46699"]}');
INSERT INTO parlay.rows VALUES ('pins.wrong', 'tel:+447700900002', '{"until":"2026-06-03T13:00:00Z","value":{"pin":"IRXLOT8QNp555KRi+MJmHUbfXudO33udZvnfLR/SbaE","count":1}}');
INSERT INTO parlay.rows VALUES ('secrets', 'tokens', '"6QFPYRYX2CQJS5KDLLK72BGZOF"');
INSERT INTO parlay.rows VALUES ('secrets', 'pin', '"KIO6LOQ65VIGPZR2BRDN5SXSA6"');
INSERT INTO parlay.rows VALUES ('vouchers.owned', 'tel:+447700900001 1064868961', '1064868961');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780322400000', '{"1":71,"2":1}');
INSERT INTO parlay.rows VALUES ('backlog.marks', '001780498800000', '{"1":71,"2":1}');
INSERT INTO parlay.rows VALUES ('console.sessions', '4ffa228f90ff983fb7f2a28f459d5b33a633d2f3344ae5e5a7ab5ec51c08d29b', '{"until":"2026-06-04T00:00:00Z","value":true}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780531200000 console.sessions 4ffa228f90ff983fb7f2a28f459d5b33a633d2f3344ae5e5a7ab5ec51c08d29b', '{"table":"console.sessions","key":"4ffa228f90ff983fb7f2a28f459d5b33a633d2f3344ae5e5a7ab5ec51c08d29b"}');
INSERT INTO parlay.rows VALUES ('secrets', 'admin', '"MBZAHRUPO4NO4MOF3HD7EMYRV5"');
INSERT INTO parlay.rows VALUES ('catalog.managers', '2', '{"application":"demo","carrier":"session","secret":"hc7hFcjdirlgKOliElYxduUHC38mK8p1agAlZSg+Iaw=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('counters', 'managers', '7');
INSERT INTO parlay.rows VALUES ('logins', '192.0.2.1/32 "shop"', '{"until":"2026-06-03T12:01:00Z","value":10}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '1', '{"application":"demo","carrier":"session","secret":"wNr3HopziAbHTECMKDnne3G6AfJ09+soLoOGUyU3xaM=","created":"2026-06-01T12:00:00Z","callbacks":["1"],"epoch":1,"expires":"2026-06-04T12:00:00Z","ended":"it had no connection for 24h0m0s"}');
INSERT INTO parlay.rows VALUES ('catalog.agreements', 'shop', '{"methods":["updateBalanceReq","createNotification","getNotification","enableNotifications"],"ranges":["tel:+4477*"],"rate":1000,"events":["P_AM_CHARGING","P_AM_RECHARGING"],"plans":["P_ADDRESS_PLAN_E164"],"notification_ranges":["tel:+4477*"],"currencies":["EUR","GBP"],"history_from":"2026-06-02T12:00:00Z","history_to":"2026-06-03T12:00:00Z","max_addresses":9}');
INSERT INTO parlay.rows VALUES ('catalog.provisions', '1', '{"id":1,"application":"shop","events":["P_AM_RECHARGING"],"users":[{"range":"tel:+44*","type":"*"}]}');
INSERT INTO parlay.rows VALUES ('counters', 'provisions', '1');
INSERT INTO parlay.rows VALUES ('deadlines', '001780491600000 vouchers.wrong tel:+447700900001', '{"table":"vouchers.wrong","key":"tel:+447700900001"}');
INSERT INTO parlay.rows VALUES ('vouchers.wrong', 'tel:+447700900001', '{"until":"2026-06-03T13:00:00Z","value":1}');
INSERT INTO parlay.rows VALUES ('access', 'demo/4f00e15054c30867f0d3e902050a4bcd130a25105be25d3404d9a18a800b3782', '{"application":"demo","source":"127.0.0.1","proof":"chap","secret":"cd577fe2561ebff23505db0bb006300c7cdecbd46bc0e03c449afafaca2c25bf","client":"IOR:000000000000004149444c3a6f72672f63736170692f66772f66775f6163636573732f74727573745f616e645f73656375726974792f4970436c69656e744163636573733a312e3000000000000000010000000000000044000102000000000a3132372e302e302e3100a48d000000066163636573730000000000010000000100000018000000000501000100000001000100010001010900000000","signing":"NULL","obtained":{"P_DISCOVERY":"","P_SERVICE_AGREEMENT_MANAGEMENT":"IOR:000000000000005649444c3a6f72672f63736170692f66772f66775f6170706c69636174696f6e2f736572766963655f61677265656d656e742f49704170705365727669636541677265656d656e744d616e6167656d656e743a312e30000000000000010000000000000048000102000000000a3132372e302e302e3100a48d0000000a61677265656d656e74730000000000010000000100000018000000000501000100000001000100010001010900000000"},"agreements":{"AK3EY4CGDBUOHTELLDPU5QYX44":"IOR:000000000000005649444c3a6f72672f63736170692f66772f66775f6170706c69636174696f6e2f736572766963655f61677265656d656e742f49704170705365727669636541677265656d656e744d616e6167656d656e743a312e30000000000000010000000000000048000102000000000a3132372e302e302e3100a48d0000000a61677265656d656e74730000000000010000000100000018000000000501000100000001000100010001010900000000"}}');
INSERT INTO parlay.rows VALUES ('catalog.managers', '6', '{"application":"shop","carrier":"session","name":"instance/instance-1","terms":{"currencies":["EUR"]},"on_behalf_of":"ringtones","secret":"FU/3wHB25fgLgkgoFPJPonSrLyz0sQhVSbM10Q9Qdn4=","created":"2026-06-03T12:00:00Z","callbacks":["1"],"listening":true,"last_notification":1000000001,"epoch":1,"expires":"2026-06-04T12:00:00Z"}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488060000 logins 192.0.2.1/32 "shop"', '{"table":"logins","key":"192.0.2.1/32 \"shop\""}');
INSERT INTO parlay.rows VALUES ('deadlines', '001780488600000 nonces shop eDd7UldXtJRCf4kBT5fXmQ', '{"table":"nonces","key":"shop eDd7UldXtJRCf4kBT5fXmQ"}');
SELECT pg_catalog.setval('parlay.new_totals_id_seq', 13, true);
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
