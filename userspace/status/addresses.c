// SPDX-License-Identifier: GPL-2.0
/*
 * The addresses at which the machine can be reached. getifaddrs() does not tell which ones are
 * deprecated, and it fetches every interface, which is slow on a host of containers.
 */

#include <arpa/inet.h>
#include <net/if.h>
#include <linux/rtnetlink.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "status.h"

struct address {
	unsigned int interface;
	int family;
	bool makeshift;		/* in 169.254.0.0/16 */
	char label[IFNAMSIZ];	/* IPv6 has none */
	char text[INET6_ADDRSTRLEN];
};

struct addresses {
	struct address *list;
	size_t count;
};

/* These lead to the machine's own guests. A bridge such as br0, br-lan or vmbr0 leads outside. */
static const char * const inward[] = {
	"docker*", "br-????????????", "hassio", "veth*", "podman*", "cni*", "flannel*", "cali*",
	"virbr*", "lxcbr*", "lxdbr*", "incusbr*", NULL
};

/* Returns false for an address that is of no use to another machine. */
static bool read_address(struct nlmsghdr *message, struct address *address)
{
	struct ifaddrmsg *header = NLMSG_DATA(message);
	int left = IFA_PAYLOAD(message);
	const u8 *bytes = NULL;

	*address = (struct address){ header->ifa_index, header->ifa_family };
	for (struct rtattr *part = IFA_RTA(header); RTA_OK(part, left);
	     part = RTA_NEXT(part, left)) {
		/* On a point-to-point link, IFA_ADDRESS is the other end. */
		if (part->rta_type == IFA_LOCAL || (part->rta_type == IFA_ADDRESS && !bytes))
			bytes = RTA_DATA(part);
		if (part->rta_type == IFA_LABEL)
			snprintf(address->label, IFNAMSIZ, "%s", (char *)RTA_DATA(part));
	}
	if (!bytes || header->ifa_scope == RT_SCOPE_HOST)
		return false;
	if (address->family == AF_INET6 &&
	    (header->ifa_scope == RT_SCOPE_LINK ||
	     (header->ifa_flags & (IFA_F_DEPRECATED | IFA_F_TEMPORARY | IFA_F_DADFAILED))))
		return false;
	address->makeshift = address->family == AF_INET && bytes[0] == 169 && bytes[1] == 254;

	return inet_ntop(address->family, bytes, address->text, sizeof(address->text));
}

static void fetch(int fd, struct addresses *all)
{
	static const struct {
		struct nlmsghdr header;
		struct ifaddrmsg body;
	} request = { { sizeof(request), RTM_GETADDR, NLM_F_REQUEST | NLM_F_DUMP } };
	static struct nlmsghdr reply[32768 / sizeof(struct nlmsghdr)];
	ssize_t left;

	if (send(fd, &request, sizeof(request), 0) < 0)
		return;
	while ((left = recv(fd, reply, sizeof(reply), 0)) > 0) {
		for (struct nlmsghdr *next = reply; NLMSG_OK(next, (size_t)left);
		     next = NLMSG_NEXT(next, left)) {
			struct address address, *longer;

			if (next->nlmsg_type != RTM_NEWADDR)
				return;
			if (!read_address(next, &address))
				continue;
			longer = reallocarray(all->list, all->count + 1, sizeof(address));
			if (!longer)
				return;
			all->list = longer;
			all->list[all->count++] = address;
		}
	}
}

/* A makeshift address matters only while its interface has no proper IPv4 address. */
static bool is_superseded(const struct address *address, const struct addresses *all)
{
	for (size_t i = 0; address->makeshift && i < all->count; i++)
		if (all->list[i].interface == address->interface &&
		    all->list[i].family == AF_INET && !all->list[i].makeshift)
			return true;

	return false;
}

static bool add_address(struct book *book, int fd, const struct address *address,
			const char *source)
{
	struct ifreq link = { .ifr_ifindex = address->interface };
	const char *label = *address->label ? address->label : link.ifr_name;
	bool down;

	if (ioctl(fd, SIOCGIFNAME, &link))
		return false;
	if (*source && strcmp(source, link.ifr_name) != 0 && strcmp(source, label) != 0)
		return false;
	if (!*source && matches_any(link.ifr_name, inward))
		return false;

	down = !ioctl(fd, SIOCGIFFLAGS, &link) && !(link.ifr_flags & (IFF_RUNNING | IFF_LOOPBACK));
	fact_add(book, label, NO_BAR, "%s%s", down ? "down " : "", address->text);

	return true;
}

void addresses_add(struct book *book, const char *source)
{
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	struct addresses all = { };
	bool found = false;

	if (fd >= 0) {
		fetch(fd, &all);
		for (size_t i = 0; i < all.count; i++)
			if (!is_superseded(&all.list[i], &all))
				found |= add_address(book, fd, &all.list[i], source);
		free(all.list);
		close(fd);
	}
	if (!found)
		book_add_fact(book, *source ? source : "IP", "none", NO_BAR);
}
