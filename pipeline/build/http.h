// Parallel HTTP GET and PUT requests, through libcurl.
#ifndef PIPELINE_HTTP_H
#define PIPELINE_HTTP_H

#include "pipeline/base/file.h"

bool is_http_url(const char *text);

// The URL without its user name and password, for messages.
const char *url_without_credentials(arena *memory, const char *url);

typedef struct http_request {
    const char *url;
    bytes upload;    // if this has data, the request is a PUT
    size_t max_size; // of the response
} http_request;

typedef struct http_response {
    long status;
    bytes body;        // valid during the callback
    bool is_too_large; // the body was longer than `max_size`
} http_response;

typedef struct http_batch {
    uint32_t count;
    const char *token; // a bearer token, or NULL
    double timeout;    // seconds
    // Fills in a request, or returns false to skip it. `memory` lasts until its response is
    // handled.
    bool (*prepare)(void *context, uint32_t index, arena *memory, http_request *request);
    void (*on_response)(void *context, uint32_t index, const http_response *response);
    void *context;
} http_batch;

// Runs the requests, several at a time. Returns NULL, or why it gave up on the server: it cannot be
// reached, denies access, or is too slow. The text has no token and no URL in it.
const char *http_run_batch(job *work, const http_batch *batch);

#endif
