import { constants, includes } from "./writing";

/** POSIX sockets, and waiting on descriptors. The constants have Linux's values. */
export const NETWORK_HEADERS = {
  "sys/select.h": `
#include <sys/types.h>
struct timeval { time_t tv_sec; suseconds_t tv_usec; };
typedef struct { unsigned char __bits[128]; } fd_set;
#define FD_SETSIZE 1024
#define FD_ZERO(set) ((void)__builtin_memset(set, 0, sizeof(fd_set)))
#define FD_SET(fd, set) ((void)((set)->__bits[(fd) / 8] |= 1U << ((fd) & 7)))
#define FD_CLR(fd, set) ((void)((set)->__bits[(fd) / 8] &= ~(1U << ((fd) & 7))))
#define FD_ISSET(fd, set) (((set)->__bits[(fd) / 8] >> ((fd) & 7)) & 1)
int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);`,

  "poll.h": `
typedef unsigned long nfds_t;
struct pollfd { int fd; short events, revents; };
${constants("POLLIN=1 POLLPRI POLLOUT=4 POLLERR=8 POLLHUP=16 POLLNVAL=32")}
int poll(struct pollfd *, nfds_t, int);`,
  "sys/poll.h": "#include <poll.h>",

  "sys/uio.h": `
#include <sys/types.h>
struct iovec { void *iov_base; size_t iov_len; };
ssize_t readv(int, const struct iovec *, int), writev(int, const struct iovec *, int);`,

  "sys/socket.h": `
${includes("sys/uio.h sys/select.h")}
typedef unsigned socklen_t;
typedef unsigned short sa_family_t;
struct sockaddr { sa_family_t sa_family; char sa_data[14]; };
struct sockaddr_storage { sa_family_t ss_family; char __data[118]; long long __align; };
struct linger { int l_onoff, l_linger; };
struct msghdr {
  void *msg_name; socklen_t msg_namelen; struct iovec *msg_iov; size_t msg_iovlen;
  void *msg_control; size_t msg_controllen; int msg_flags;
};
${constants(`AF_UNSPEC AF_UNIX AF_INET AF_INET6=10 AF_LOCAL=1 PF_UNSPEC=0 PF_UNIX PF_INET PF_INET6=10 SOCK_STREAM=1
  SOCK_DGRAM SOCK_RAW SOCK_SEQPACKET=5 SOCK_NONBLOCK=04000 SOCK_CLOEXEC=02000000 SOL_SOCKET=1 SO_REUSEADDR=2 SO_TYPE
  SO_ERROR SO_BROADCAST=6 SO_SNDBUF SO_RCVBUF SO_KEEPALIVE SO_LINGER=13 SO_REUSEPORT=15 SO_RCVTIMEO=20 SO_SNDTIMEO
  SOMAXCONN=4096 MSG_OOB=1 MSG_PEEK MSG_TRUNC=0x20 MSG_DONTWAIT=0x40 MSG_WAITALL=0x100 MSG_NOSIGNAL=0x4000 SHUT_RD=0
  SHUT_WR SHUT_RDWR`)}
int socket(int, int, int), socketpair(int, int, int, int[2]), listen(int, int), shutdown(int, int);
int bind(int, const struct sockaddr *, socklen_t), connect(int, const struct sockaddr *, socklen_t);
int accept(int, struct sockaddr *, socklen_t *);
int getsockname(int, struct sockaddr *, socklen_t *), getpeername(int, struct sockaddr *, socklen_t *);
int getsockopt(int, int, int, void *, socklen_t *), setsockopt(int, int, int, const void *, socklen_t);
ssize_t send(int, const void *, size_t, int), recv(int, void *, size_t, int);
ssize_t sendto(int, const void *, size_t, int, const struct sockaddr *, socklen_t);
ssize_t recvfrom(int, void *, size_t, int, struct sockaddr *, socklen_t *);
ssize_t sendmsg(int, const struct msghdr *, int), recvmsg(int, struct msghdr *, int);`,

  "sys/un.h": "#include <sys/socket.h>\nstruct sockaddr_un { sa_family_t sun_family; char sun_path[108]; };",

  "netinet/in.h": `
${includes("stdint.h sys/socket.h")}
typedef uint16_t in_port_t;
typedef uint32_t in_addr_t;
struct in_addr { in_addr_t s_addr; };
struct in6_addr { uint8_t s6_addr[16]; } __attribute__((__aligned__(4)));
struct sockaddr_in { sa_family_t sin_family; in_port_t sin_port; struct in_addr sin_addr; unsigned char sin_zero[8]; };
struct sockaddr_in6 {
  sa_family_t sin6_family; in_port_t sin6_port; uint32_t sin6_flowinfo; struct in6_addr sin6_addr; uint32_t sin6_scope_id;
};
extern const struct in6_addr in6addr_any, in6addr_loopback;
${constants(`INADDR_ANY=0U INADDR_LOOPBACK=0x7f000001U INADDR_BROADCAST=0xffffffffU INADDR_NONE=0xffffffffU IPPROTO_IP=0
  IPPROTO_ICMP IPPROTO_TCP=6 IPPROTO_UDP=17 IPPROTO_IPV6=41 IPV6_V6ONLY=26 INET_ADDRSTRLEN=16 INET6_ADDRSTRLEN=46`)}
__CONST uint16_t htons(uint16_t), ntohs(uint16_t);
__CONST uint32_t htonl(uint32_t), ntohl(uint32_t);`,

  "netinet/tcp.h": constants("TCP_NODELAY=1 TCP_MAXSEG TCP_KEEPIDLE=4 TCP_KEEPINTVL TCP_KEEPCNT"),

  "arpa/inet.h": `
#include <netinet/in.h>
in_addr_t inet_addr(const char *);
char *inet_ntoa(struct in_addr);
int inet_aton(const char *, struct in_addr *), inet_pton(int, const char *, void *);
const char *inet_ntop(int, const void *, char *, socklen_t);`,

  "netdb.h": `
#include <netinet/in.h>
struct hostent { char *h_name, **h_aliases; int h_addrtype, h_length; char **h_addr_list; };
#define h_addr h_addr_list[0]
struct addrinfo {
  int ai_flags, ai_family, ai_socktype, ai_protocol;
  socklen_t ai_addrlen; struct sockaddr *ai_addr; char *ai_canonname; struct addrinfo *ai_next;
};
${constants(`AI_PASSIVE=1 AI_CANONNAME AI_NUMERICHOST=4 AI_ADDRCONFIG=0x20 AI_NUMERICSERV=0x400 NI_NUMERICHOST=1
  NI_NUMERICSERV NI_MAXHOST=1025 NI_MAXSERV=32 EAI_NONAME=(-2) EAI_AGAIN=(-3) EAI_FAIL=(-4) EAI_MEMORY=(-10) EAI_SYSTEM=(-11)`)}
struct hostent *gethostbyname(const char *), *gethostbyaddr(const void *, socklen_t, int);
int getaddrinfo(const char *, const char *, const struct addrinfo *, struct addrinfo **);
int getnameinfo(const struct sockaddr *, socklen_t, char *, socklen_t, char *, socklen_t, int);
void freeaddrinfo(struct addrinfo *);
const char *gai_strerror(int);`,
};
