// SPDX-License-Identifier: GPL-2.0
/* Sends itself a line through each kind of socket, and prints what arrives. */
#include <err.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static void send_through(const void *address, socklen_t size, const char *line)
{
	int family = ((const struct sockaddr *)address)->sa_family;
	int listener = socket(family, SOCK_STREAM, 0), sender = socket(family, SOCK_STREAM, 0);
	char arrived[64];
	ssize_t length;

	if (bind(listener, address, size) || listen(listener, 1) ||
	    connect(sender, address, size) || write(sender, line, strlen(line)) < 0)
		err(1, "cannot send %s", line);
	length = read(accept(listener, NULL, NULL), arrived, sizeof(arrived));
	if (length < 0 || write(STDOUT_FILENO, arrived, length) < 0)
		err(1, "cannot receive %s", line);
}

int main(void)
{
	struct sockaddr_un local = { .sun_family = AF_UNIX, .sun_path = "/tmp/socket" };
	struct sockaddr_in loopback = {
		.sin_family = AF_INET,
		.sin_port = htons(8080),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};

	send_through(&local, sizeof(local), "by a Unix socket\n");
	send_through(&loopback, sizeof(loopback), "by loopback\n");
	return 0;
}
