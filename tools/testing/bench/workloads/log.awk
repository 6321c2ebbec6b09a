# SPDX-License-Identifier: GPL-2.0
# Makes up the lines of a log, takes each apart, and adds up the bytes by host.
BEGIN {
	for (line = 0; line < 3000; line++) {
		$0 = sprintf("10.0.%d.%d GET /page/%d %d", line % 7, line % 31, line, line * 37 % 1500)
		if ($3 ~ /[05]$/)
			sub(/page/, "index")
		bytes[$1] += $4
	}
	for (host in bytes) {
		hosts++
		total += bytes[host]
	}
	print hosts, total
}
