// Drives libcurl's multi interface. The library is loaded on first use, because it and the thirty
// libraries that it needs would otherwise slow the start of every command.
#include "pipeline/build/http.h"

#include "pipeline/base/string.h"
#include "pipeline/os/loader.h"
#include "pipeline/os/system.h"

#include <kiln/format/types.h>

#define CURL_DISABLE_TYPECHECK
#include <curl/curl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TRANSFERS = 16, MAX_BYTES_IN_FLIGHT = 256 << 20 };

// A server is too slow once the time spent waiting for it is `timeout` more than these allow.
static const double SECONDS_PER_REQUEST = 0.05, SECONDS_PER_BYTE = 1.0 / (256 << 10);

// clang-format off
#define FOR_EACH_CURL_FUNCTION(ROW) \
    ROW(CURL *, easy_init, (void)) \
    ROW(void, easy_cleanup, (CURL *)) \
    ROW(CURLcode, easy_setopt, (CURL *, CURLoption, ...)) \
    ROW(CURLcode, easy_getinfo, (CURL *, CURLINFO, ...)) \
    ROW(const char *, easy_strerror, (CURLcode)) \
    ROW(CURLM *, multi_init, (void)) \
    ROW(CURLMcode, multi_cleanup, (CURLM *)) \
    ROW(CURLMcode, multi_add_handle, (CURLM *, CURL *)) \
    ROW(CURLMcode, multi_remove_handle, (CURLM *, CURL *)) \
    ROW(CURLMcode, multi_perform, (CURLM *, int *)) \
    ROW(CURLMcode, multi_poll, (CURLM *, struct curl_waitfd *, unsigned, int, int *)) \
    ROW(CURLMsg *, multi_info_read, (CURLM *, int *)) \
    ROW(struct curl_slist *, slist_append, (struct curl_slist *, const char *)) \
    ROW(void, slist_free_all, (struct curl_slist *))

// NOLINTNEXTLINE(bugprone-macro-parentheses): the arguments are parts of a declaration.
#define DECLARE(result, name, parameters) result (*name) parameters;
static struct { FOR_EACH_CURL_FUNCTION(DECLARE) } curl;
// clang-format on

static bool load_curl(void) {
    void *library = os_load_library("libcurl.so.4");
    if (!library) library = os_load_library("libcurl-gnutls.so.4");
#define FIND(result, name, parameters) &&os_find_function(library, "curl_" #name, &curl.name)
    return library FOR_EACH_CURL_FUNCTION(FIND);
}

bool is_http_url(const char *text) {
    return string_matches(text, "http://*", true) || string_matches(text, "https://*", true);
}

const char *url_without_credentials(arena *memory, const char *url) {
    const char *at = strrchr(url, '@');
    return at ? string_format(memory, "%.*s//%s", (int)strcspn(url, "/"), url, at + 1) : url;
}

typedef struct transfer {
    CURL *handle; // NULL if the slot is free
    uint32_t index;
    arena *memory;
    http_request request;
    // From malloc, since no arena may be used while libcurl is at work.
    uint8_t *body;
    size_t size, capacity, sent;
    size_t bytes_counted; // towards the server's allowance
    bool is_too_large;
} transfer;

typedef struct http_client {
    const http_batch *batch;
    CURLM *multi;
    struct curl_slist *headers;
    transfer transfers[MAX_TRANSFERS];
    uint32_t next, active_count;
    size_t bytes_in_flight;
    double seconds_left;
    const char *error;
} http_client;

static long get_status(const transfer *self) {
    long status = 0;
    curl.easy_getinfo(self->handle, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static size_t receive_body(char *data, size_t unit, size_t count, void *context) {
    transfer *self = context;
    size_t size = unit * count;
    // Only the body of a successful GET matters. The time limit ends any other that is endless.
    if (self->request.upload.data || get_status(self) != 200) return size;
    self->is_too_large = size > self->request.max_size - self->size;
    if (self->is_too_large || !size) return 0;
    if (size > self->capacity - self->size) {
        size_t capacity = 2 * (self->size + size);
        if (capacity > self->request.max_size) capacity = self->request.max_size;
        uint8_t *body = realloc(self->body, capacity);
        if (!body) return 0;
        self->body = body;
        self->capacity = capacity;
    }
    memcpy(self->body + self->size, data, size);
    self->size += size;
    return size;
}

static size_t send_body(char *data, size_t unit, size_t count, void *context) {
    transfer *self = context;
    size_t left = self->request.upload.size - self->sent,
           size = unit * count < left ? unit * count : left;
    memcpy(data, self->request.upload.data + self->sent, size);
    self->sent += size;
    return size;
}

// libcurl rewinds an upload when the server has closed a connection that was being reused.
static int seek_body(void *context, curl_off_t offset, int origin) {
    transfer *self = context;
    if (origin != SEEK_SET || (size_t)offset > self->request.upload.size) return CURL_SEEKFUNC_FAIL;
    self->sent = (size_t)offset;
    return CURL_SEEKFUNC_OK;
}

// Redirects are not followed, so the token goes to no other server.
static void set_options(const http_client *client, transfer *self) {
    CURL *handle = self->handle;
    curl.easy_setopt(handle, CURLOPT_URL, self->request.url);
    curl.easy_setopt(handle, CURLOPT_USERAGENT, "kiln/" KILN_VERSION);
    curl.easy_setopt(handle, CURLOPT_HTTPHEADER, client->headers);
    curl.easy_setopt(handle, CURLOPT_WRITEFUNCTION, receive_body);
    curl.easy_setopt(handle, CURLOPT_WRITEDATA, self);
    curl.easy_setopt(handle, CURLOPT_BUFFERSIZE, 256L << 10);
    const char *certificates = getenv("SSL_CERT_FILE");
    if (certificates && *certificates) curl.easy_setopt(handle, CURLOPT_CAINFO, certificates);
    if (!self->request.upload.data) return;
    curl.easy_setopt(handle, CURLOPT_UPLOAD, 1L);
    curl.easy_setopt(handle, CURLOPT_INFILESIZE_LARGE, (curl_off_t)self->request.upload.size);
    curl.easy_setopt(handle, CURLOPT_READFUNCTION, send_body);
    curl.easy_setopt(handle, CURLOPT_READDATA, self);
    curl.easy_setopt(handle, CURLOPT_SEEKFUNCTION, seek_body);
    curl.easy_setopt(handle, CURLOPT_SEEKDATA, self);
}

static void end_transfer(http_client *client, transfer *self) {
    if (self->handle) {
        curl.multi_remove_handle(client->multi, self->handle);
        curl.easy_cleanup(self->handle);
        client->active_count--;
        client->bytes_in_flight -= self->request.upload.size + self->request.max_size;
    }
    free(self->body);
    if (self->memory) arena_end(self->memory);
    *self = (transfer){0};
}

static void start_transfers(job *work, http_client *client) {
    const http_batch *batch = client->batch;
    for (transfer *self = client->transfers; self != client->transfers + MAX_TRANSFERS; self++) {
        while (!self->handle && client->next < batch->count && !client->error &&
               client->bytes_in_flight < MAX_BYTES_IN_FLIGHT) {
            *self = (transfer){.index = client->next++, .memory = arena_begin(work->memory)};
            if (!batch->prepare(batch->context, self->index, self->memory, &self->request)) {
                end_transfer(client, self);
            } else if ((self->handle = curl.easy_init())) {
                client->active_count++;
                client->bytes_in_flight += self->request.upload.size + self->request.max_size;
                set_options(client, self);
                curl.multi_add_handle(client->multi, self->handle);
            } else {
                client->error = "libcurl cannot start a transfer";
            }
        }
    }
}

static void finish_transfer(job *work, http_client *client, transfer *self, CURLcode code) {
    long status = get_status(self);
    // A server may answer an upload that it refuses, and close the connection before it is all
    // sent.
    bool has_answer = code == CURLE_OK || self->is_too_large || status >= 400;
    if (status == 401 || status == 403)
        client->error = string_format(
            work->memory, "it denied access (HTTP %ld); check KILN_CACHE_TOKEN", status);
    else if (!has_answer)
        client->error = curl.easy_strerror(code);
    else
        client->batch->on_response(
            client->batch->context, self->index,
            &(http_response){status, {self->body, self->size}, self->is_too_large});
    client->seconds_left += SECONDS_PER_REQUEST;
    end_transfer(client, self);
}

// Lets libcurl work, and charges the time to the server.
static void advance_transfers(http_client *client) {
    enum { POLL_MILLISECONDS = 100 };
    int running;
    double start = os_clock();
    if (curl.multi_poll(client->multi, NULL, 0, POLL_MILLISECONDS, NULL) != CURLM_OK ||
        curl.multi_perform(client->multi, &running) != CURLM_OK)
        client->error = "libcurl failed";
    // A long gap means that the process was suspended, which does not count.
    client->seconds_left -= fmin(os_clock() - start, 1);
    for (transfer *self = client->transfers; self != client->transfers + MAX_TRANSFERS; self++) {
        size_t moved = self->size + self->sent;
        if (moved <= self->bytes_counted) continue;
        client->seconds_left += (double)(moved - self->bytes_counted) * SECONDS_PER_BYTE;
        self->bytes_counted = moved;
    }
    client->seconds_left = fmin(client->seconds_left, client->batch->timeout);
}

static void run_transfers(job *work, void *context) {
    http_client *client = context;
    for (start_transfers(work, client); client->active_count && !client->error;
         start_transfers(work, client)) {
        advance_transfers(client);
        int queued;
        for (const CURLMsg *done;
             !client->error && (done = curl.multi_info_read(client->multi, &queued));) {
            transfer *self = client->transfers;
            while (self->handle != done->easy_handle) self++;
            finish_transfer(work, client, self, done->data.result);
        }
        if (client->seconds_left < 0 && !client->error)
            client->error = "it is too slow; --cache-timeout allows more";
    }
}

const char *http_run_batch(job *work, const http_batch *batch) {
    if (!batch->count) return NULL;
    if (!load_curl()) return "libcurl is not installed";
    const char *authorization =
        batch->token ? string_format(work->memory, "Authorization: Bearer %s", batch->token) : NULL;
    http_client client = {batch, curl.multi_init(), .seconds_left = batch->timeout};
    if (!client.multi) return "libcurl cannot start";
    // An empty Expect header saves a round trip for each upload.
    client.headers = curl.slist_append(NULL, "Expect:");
    if (client.headers && authorization) curl.slist_append(client.headers, authorization);
    bool succeeded = job_run(work, run_transfers, &client);
    for (size_t i = 0; i < MAX_TRANSFERS; i++) end_transfer(&client, &client.transfers[i]);
    curl.multi_cleanup(client.multi);
    curl.slist_free_all(client.headers);
    if (!succeeded) job_abort(work);
    return client.error;
}
