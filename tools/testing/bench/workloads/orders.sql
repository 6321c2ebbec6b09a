-- SPDX-License-Identifier: GPL-2.0
-- Fill two tables, index them, change some rows and ask for a report.

CREATE TABLE customer (id INTEGER PRIMARY KEY, name TEXT, region INTEGER);
CREATE TABLE purchase (id INTEGER PRIMARY KEY, customer INTEGER, cents INTEGER);

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500)
INSERT INTO customer SELECT i, printf('customer %05d', i * 7919 % 10007), i % 7 FROM n;

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5000)
INSERT INTO purchase SELECT i, i * 4801 % 500 + 1, i * 6007 % 9973 FROM n;

CREATE INDEX by_customer ON purchase (customer);
UPDATE purchase SET cents = cents * 9 / 10 WHERE customer % 5 = 0;
DELETE FROM purchase WHERE cents < 500;

SELECT region, count(*), sum(cents), min(name)
FROM purchase JOIN customer ON customer.id = purchase.customer
GROUP BY region ORDER BY region;
