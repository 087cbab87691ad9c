/*
 * For C++ that takes Vulkan's handles for pointers, as they are on 64-bit systems. On wasm32 most are plain integers, so
 * `VkFence fence = nullptr` and overloads on two kinds of handle do not compile. Put this before every file, with
 * `-include swapchain_core_handles.h`, and each kind is a type of its own, which is stored and passed as the integer is.
 */
#ifndef SWAPCHAIN_CORE_HANDLES_H
#define SWAPCHAIN_CORE_HANDLES_H
#ifdef __cplusplus

#include <cstdint>
#include <functional>
#include <type_traits>

template <typename Object> struct ScHandle {
  template <typename T>
  using IfCastable = typename std::enable_if<std::is_integral<T>::value || std::is_pointer<T>::value>::type;

  uint64_t value;

  ScHandle() = default;
  constexpr ScHandle(decltype(nullptr)) : value(0) {}
  /* The casts that the integer allows. */
  template <typename From, typename = IfCastable<From>> constexpr explicit ScHandle(From from) : value((uint64_t)from) {}
  template <typename To, typename = IfCastable<To>> constexpr explicit operator To() const { return (To)value; }

  constexpr explicit operator bool() const { return value != 0; }
  friend constexpr bool operator==(ScHandle a, ScHandle b) { return a.value == b.value; }
  friend constexpr bool operator!=(ScHandle a, ScHandle b) { return a.value != b.value; }
  friend constexpr bool operator<(ScHandle a, ScHandle b) { return a.value < b.value; }
};

namespace std {
template <typename Object> struct hash<ScHandle<Object>> {
  size_t operator()(ScHandle<Object> handle) const { return hash<uint64_t>()(handle.value); }
};
} // namespace std

#define VK_DEFINE_NON_DISPATCHABLE_HANDLE(object) typedef ScHandle<struct object##_T> object;
#define VK_NULL_HANDLE nullptr

#endif
#endif
