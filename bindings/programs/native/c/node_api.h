/* The part of Node-API that is used. Its ABI is stable, and its headers are not installed everywhere. */
#ifndef SWAPCHAIN_CORE_NODE_API_H
#define SWAPCHAIN_CORE_NODE_API_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct Env *Env;
typedef struct Value *Value;
typedef struct CallInfo *CallInfo;
typedef Value (*Function)(Env, CallInfo);
int napi_add_env_cleanup_hook(Env, void (*hook)(void *), void *argument);
int napi_create_function(Env, const char *name, size_t length, Function, void *data, Value *result);
int napi_create_int32(Env, int32_t, Value *result);
int napi_get_arraybuffer_info(Env, Value, void **data, size_t *length);
int napi_get_cb_info(Env, CallInfo, size_t *count, Value *args, Value *self, void **data);
int napi_get_typedarray_info(Env, Value, int *type, size_t *length, void **data, Value *buffer, size_t *offset);
int napi_get_value_int32(Env, Value, int32_t *result);
int napi_get_value_int64(Env, Value, int64_t *result);
int napi_set_named_property(Env, Value object, const char *name, Value);
int napi_throw_error(Env, const char *code, const char *message);

typedef struct {
  const char *name;
  Function function;
} Export;

static inline Value argument(Env env, CallInfo info, size_t index) {
  Value args[3];
  size_t count = 3;
  napi_get_cb_info(env, info, &count, args, NULL, NULL);
  return args[index];
}

static inline int32_t integer_of(Env env, Value value) {
  int32_t number = 0;
  napi_get_value_int32(env, value, &number);
  return number;
}

static inline int64_t wide_integer_of(Env env, Value value) {
  int64_t number = 0;
  napi_get_value_int64(env, value, &number);
  return number;
}

static inline Value from_integer(Env env, int32_t number) {
  Value value = NULL;
  napi_create_int32(env, number, &value);
  return value;
}

static inline Value fail(Env env, int error) {
  napi_throw_error(env, NULL, strerror(error));
  return NULL;
}

static inline Value export_all(Env env, Value exports, const Export *functions, size_t count) {
  for (const Export *one = functions; one < functions + count; one++) {
    Value function;
    napi_create_function(env, one->name, strlen(one->name), one->function, NULL, &function);
    napi_set_named_property(env, exports, one->name, function);
  }
  return exports;
}

#endif
