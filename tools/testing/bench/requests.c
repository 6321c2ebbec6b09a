// SPDX-License-Identifier: GPL-2.0
/* requests SERVER [ARGUMENT...]: starts a web server, and fetches a page from several threads. */
#include <err.h>
#include <netinet/in.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define PORT		8080
#define CLIENTS		4
#define REQUESTS	100
#define ATTEMPTS	5000

static int connect_to_server(void)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(PORT),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};

	for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
		int connection = socket(AF_INET, SOCK_STREAM, 0);

		if (!connect(connection, (struct sockaddr *)&address, sizeof(address)))
			return connection;
		close(connection);
		/* The server is still starting. */
		usleep(1000);
	}
	err(1, "cannot connect");
}

static void *fetch_pages(void *unused)
{
	static const char request[] = "GET /words.lua HTTP/1.0\r\n\r\n";
	char answer[4096];

	for (int i = 0; i < REQUESTS; i++) {
		int connection = connect_to_server();

		if (write(connection, request, strlen(request)) < 0 ||
		    recv(connection, answer, sizeof(answer), MSG_WAITALL) < 16 ||
		    memcmp(answer + strlen("HTTP/1.0"), " 200 ", 5))
			errx(1, "a request failed");
		close(connection);
	}
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t clients[CLIENTS];
	pid_t server = fork();

	if (!server)
		_exit(execv(argv[1], argv + 1));
	for (int i = 0; i < CLIENTS; i++) {
		if (pthread_create(&clients[i], NULL, fetch_pages, NULL))
			errx(1, "cannot start a client");
	}
	for (int i = 0; i < CLIENTS; i++)
		pthread_join(clients[i], NULL);
	kill(server, SIGKILL);
	wait(NULL);
	printf("%d pages\n", CLIENTS * REQUESTS);
	return 0;
}
