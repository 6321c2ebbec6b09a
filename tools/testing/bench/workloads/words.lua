-- SPDX-License-Identifier: GPL-2.0
-- A script's everyday work: build strings, count them in tables, sort, and make garbage.

local seed = 1
local function random(limit)
  seed = (seed * 75 + 74) % 65537
  return seed % limit + 1
end

local syllables = { "ka", "lo", "mi", "ne", "ru", "sha", "ti", "vo", "we", "zu" }
local function word()
  local parts = {}
  for i = 1, random(4) do
    parts[i] = syllables[random(#syllables)]
  end
  return table.concat(parts)
end

local counts = {}
for _ = 1, 1000 do
  local line = {}
  for i = 1, 12 do
    line[i] = word()
  end
  for found in table.concat(line, " "):upper():gmatch("%u+") do
    counts[found] = (counts[found] or 0) + 1
  end
end

local ranking = {}
for text, count in pairs(counts) do
  ranking[#ranking + 1] = { text = text, count = count }
end
table.sort(ranking, function(a, b)
  return a.count > b.count or a.count == b.count and a.text < b.text
end)

local digest = 0
for place, entry in ipairs(ranking) do
  digest = (digest * 31 + place * entry.count + #entry.text) % 1000003
end
print(#ranking, ranking[1].text, ranking[1].count, digest)
