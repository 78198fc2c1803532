# shellcheck shell=bash
# Set-up shared by the scripts that build refront. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Succeeds if the system's Python, which alone sees Debian's modules, finds the module $1.
has_module() {
  /usr/bin/python3 -c 'import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))' "$1" 2>/dev/null
}

# Succeeds if what the Debian package $1 provides is here, however it was installed.
have() {
  local header
  case $1 in
    g++) command -v "${CXX:-c++}" >/dev/null; return ;;
    time) [[ -x /usr/bin/time ]]; return ;;
    calculix-ccx) command -v ccx >/dev/null; return ;;
    dpkg-dev) command -v dpkg-shlibdeps >/dev/null; return ;;
    ninja-build) command -v ninja >/dev/null; return ;;
    groff-base) command -v groff >/dev/null; return ;;
    gcc-arm-none-eabi) command -v arm-none-eabi-g++ >/dev/null; return ;;
    libnewlib-arm-none-eabi) [[ $(arm-none-eabi-g++ -print-file-name=libc_nano.a 2>&1) == /*.a ]]; return ;;
    libstdc++-arm-none-eabi-newlib)
      [[ $(arm-none-eabi-g++ -print-file-name=libstdc++_nano.a 2>&1) == /*.a ]]; return ;;
    g++-mingw-w64-x86-64-posix) command -v x86_64-w64-mingw32-g++-posix >/dev/null; return ;;
    libz-mingw-w64-dev) [[ -e /usr/x86_64-w64-mingw32/include/zlib.h ]]; return ;;
    wine64) [[ -e /usr/lib/wine/wine64 ]] || command -v wine64 >/dev/null; return ;;
    googletest) [[ -d /usr/src/googletest ]]; return ;;
    libc++-16-dev) [[ -e /usr/lib/llvm-16/lib/libc++.a ]]; return ;;
    libc++abi-16-dev) [[ -e /usr/lib/llvm-16/lib/libc++abi.a ]]; return ;;
    g++-*) command -v "${1#g++-}-g++" >/dev/null; return ;;
    qemu-user) command -v qemu-arm >/dev/null; return ;;
    qemu-system-x86) command -v qemu-system-x86_64 >/dev/null; return ;;
    e2fsprogs) [[ -x /sbin/mkfs.ext4 ]]; return ;;
    python3-vtk9) has_module vtkmodules; return ;;
    python3-netcdf4) has_module netCDF4; return ;;
    python3-*) has_module "${1#python3-}"; return ;;
    libpetsc-real-dev) [[ -d ${PETSC_DIR:-/usr/lib/petsc} ]]; return ;;
    libdeal.ii-dev) header=deal.II/grid/grid_in.h ;;
    libexodusii-dev) header=exodusII.h ;;
    libnetcdf-dev) header=netcdf.h ;;
    libzstd-dev) header=zstd.h ;;
    zlib1g-dev) header=zlib.h ;;
    liblz4-dev) header=lz4.h ;;
    liblzma-dev) header=lzma.h ;;
    libaec-dev) header=libaec.h ;;
    libhdf5-dev) header=hdf5/serial/hdf5.h ;;
    libcli11-dev) header=CLI/CLI.hpp ;;
    libspdlog-dev) header=spdlog/logger.h ;;
    libeigen3-dev) header=eigen3/Eigen/Eigenvalues ;;
    libfast-float-dev) header=fast_float/fast_float.h ;;
    libgtest-dev) header=gtest/gtest.h ;;
    libgmock-dev) header=gmock/gmock.h ;;
    *) command -v "$1" >/dev/null; return ;;
  esac
  [[ -e /usr/include/$header ]] ||
    printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$header" | "${CXX:-c++}" -E -x c++ - &>/dev/null
}

# Installs those of the named Debian packages that are missing, or names them and exits.
need() {
  local package missing=() as_root=()
  for package in "$@"; do
    have "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Install these, under your system's names for them, and run again: ${missing[*]}" >&2
    exit 2
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  echo "Installing missing packages: ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may serve.
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Unpacks the Debian package $1 into the directory $2, without installing it.
unpack() {
  mkdir -p "$2"
  (
    cd "$2" || exit
    # An image may come without package lists.
    apt-get download -qq "$1" || { apt-get update -qq; apt-get download -qq "$1"; }
    dpkg -x "$1"_*.deb .
  )
}

# unpack_foreign ARCHITECTURE DIRECTORY PACKAGE...: the same for packages of another architecture. It has package
# lists of its own, and so changes nothing on the system.
unpack_foreign() {
  local state=$root/build-packages/apt-$1 package
  local apt=(apt-get -qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o "APT::Sandbox::User=$(id -un)"
    -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache" -o Dir::State::Status=/dev/null)
  mkdir -p "$state/lists/partial" "$2"
  "${apt[@]}" update </dev/null || true
  (cd "$state" && "${apt[@]}" download "${@:3}" </dev/null)
  for package in "$state"/*.deb; do
    dpkg -x "$package" "$2"
    rm "$package"
  done
}

# unpack_for_windows DIRECTORY PACKAGE...: installs packages of conda-forge for Windows, with those that they need.
unpack_for_windows() {
  if ! command -v micromamba >/dev/null; then
    echo "Install micromamba, which fetches conda-forge's packages for Windows, and run again: ${*:2}" >&2
    exit 2
  fi
  quietly micromamba create --yes --prefix "$1" --platform win-64 --override-channels --channel conda-forge \
    --root-prefix "$root/build-packages/conda" "${@:2}"
}

build_packages=(g++ make cmake libzstd-dev zlib1g-dev liblz4-dev liblzma-dev libcli11-dev libspdlog-dev libeigen3-dev)
# Only Exodus files in netCDF-4 need these, so a system on which they cannot be installed goes on without them.
hdf5_packages=(libhdf5-dev libaec-dev)
need_for_build() {
  need "${build_packages[@]}"
  (need "${hdf5_packages[@]}") ||
    echo "Without ${hdf5_packages[*]}, refront will refuse Exodus files in netCDF-4." >&2
}
need_for_tests() {
  need_for_build
  need libgtest-dev libgmock-dev time gcc gfortran python3
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    echo "$output" >&2
    return 1
  }
}

# configure DIRECTORY [CMAKE OPTION...]
configure() { quietly cmake -S "$root" -B "$@"; }
# build DIRECTORY [CMAKE OPTION...]
build() { cmake --build "$1" --parallel "$jobs" "${@:2}"; }
