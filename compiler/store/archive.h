// Turns plain data into bytes and back. A struct takes part through a function `fields(archive, value)` that
// passes its members to the archive, so that one list serves both directions.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace elapse {

// T is U, constant or not.
template <class T, class U>
concept Is = std::same_as<std::remove_const_t<T>, U>;

template <class T>
concept Whole = std::is_integral_v<T> || std::is_enum_v<T>;
template <class T>
concept Map = requires { typename T::mapped_type; };
template <class T>
concept Collection = requires(T all) { all.begin(); };
template <class T>
concept Pair = requires { typename T::second_type; };

class DamagedData : public std::runtime_error {
 public:
  DamagedData() : std::runtime_error("damaged data") {}
};

class ByteWriter {
 public:
  void putNumber(std::uint64_t number);
  void putText(std::string_view text);
  [[nodiscard]] std::string take() { return std::exchange(bytes_, {}); }

 private:
  std::string bytes_;
};

// Throws DamagedData rather than read past the end.
class ByteReader {
 public:
  void readFrom(std::string_view bytes) { rest_ = bytes; }
  std::uint64_t getNumber();
  // A number of things that follow, each of at least one byte.
  std::size_t getCount();
  std::string_view getText();

 private:
  std::string_view rest_;
};

// `Self` adds `putPointer` if its data holds pointers.
template <class Self>
class BasicWriter : public ByteWriter {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

 private:
  friend Self;
  BasicWriter() = default;

  template <class T>
  void put(const T& value) {
    if constexpr (Whole<T>) {
      putNumber(static_cast<std::uint64_t>(value));
    } else if constexpr (Is<T, double>) {
      putNumber(std::bit_cast<std::uint64_t>(value));
    } else if constexpr (Is<T, std::string>) {
      putText(value);
    } else if constexpr (std::is_pointer_v<T>) {
      static_cast<Self&>(*this).putPointer(value);
    } else if constexpr (Pair<T>) {
      (*this)(value.first, value.second);
    } else if constexpr (Map<T>) {
      putInKeyOrder(value);
    } else if constexpr (Collection<T>) {
      putNumber(value.size());
      for (const auto& element : value) put(element);
    } else {
      fields(static_cast<Self&>(*this), value);
    }
  }

  // Equal maps give equal bytes, however they are hashed.
  template <class T>
  void putInKeyOrder(const T& map) {
    std::vector<const typename T::value_type*> entries;
    entries.reserve(map.size());
    for (const auto& entry : map) entries.push_back(&entry);
    std::sort(entries.begin(), entries.end(),
              [](auto* left, auto* right) { return left->first < right->first; });
    putNumber(entries.size());
    for (const auto* entry : entries) put(*entry);
  }
};

// `Self` adds `getPointer` if its data holds pointers.
template <class Self>
class BasicReader : public ByteReader {
 public:
  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

 private:
  friend Self;
  BasicReader() = default;

  template <class T>
  void get(T& value) {
    if constexpr (Whole<T>) {
      value = static_cast<T>(getNumber());
    } else if constexpr (Is<T, double>) {
      value = std::bit_cast<double>(getNumber());
    } else if constexpr (Is<T, std::string>) {
      value = getText();
    } else if constexpr (std::is_pointer_v<T>) {
      static_cast<Self&>(*this).getPointer(value);
    } else if constexpr (Pair<T>) {
      (*this)(value.first, value.second);
    } else if constexpr (Map<T>) {
      getElements<std::pair<typename T::key_type, typename T::mapped_type>>(value);
    } else if constexpr (Collection<T>) {
      getElements<typename T::value_type>(value);
    } else {
      fields(static_cast<Self&>(*this), value);
    }
  }

  template <class Element, class T>
  void getElements(T& all) {
    const std::size_t count = getCount();
    if constexpr (requires { all.reserve(count); }) all.reserve(count);
    for (std::size_t done = 0; done < count; ++done) {
      Element element{};
      get(element);
      all.insert(all.end(), std::move(element));
    }
  }
};

class Writer : public BasicWriter<Writer> {};

class Reader : public BasicReader<Reader> {
 public:
  explicit Reader(std::string_view bytes) { readFrom(bytes); }
};

template <class... Values>
std::string toBytes(const Values&... values) {
  Writer writer;
  writer(values...);
  return writer.take();
}

}  // namespace elapse
