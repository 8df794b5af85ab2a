! MipKit's module for Fortran programs that call CMOR 3. It needs a compiler of Fortran 2018.
!
! Axes are listed fastest first, as Fortran holds arrays. A function that defines something returns its id, or -1.
module cmor_users_functions
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_float, c_int, c_int64_t, c_loc, c_null_char, &
                                         c_null_ptr, c_ptr
  implicit none
  private

  public :: cmor_setup, cmor_dataset_json, cmor_load_table, cmor_set_table, cmor_handle_error
  public :: cmor_get_terminate_signal, cmor_set_terminate_signal
  public :: cmor_axis, cmor_grid, cmor_set_grid_mapping, cmor_set_crs, cmor_zfactor, cmor_variable
  public :: cmor_set_deflate, cmor_set_zstandard, cmor_set_quantize, cmor_set_chunking, cmor_write, cmor_close
  public :: cmor_set_cur_dataset_attribute, cmor_get_cur_dataset_attribute, cmor_has_cur_dataset_attribute
  public :: cmor_set_variable_attribute, cmor_get_variable_attribute, cmor_has_variable_attribute

  real, parameter, public :: CMOR_VERSION = 3.15, CMOR_CF_VERSION = 1.7
  integer, parameter, public :: CMOR_MAX_STRING = 1024, CMOR_DEF_ATTR_STR_LEN = 256, CMOR_MAX_ATTRIBUTES = 100, &
    CMOR_MAX_AXES = 1500, CMOR_MAX_DIMENSIONS = 7, CMOR_MAX_ELEMENTS = 500, CMOR_MAX_ERRORS = 10, &
    CMOR_MAX_GRID_ATTRIBUTES = 25, CMOR_MAX_GRIDS = 100, CMOR_MAX_TABLES = 10, CMOR_MAX_VARIABLES = 500, &
    CMOR_N_VALID_CALS = 8
  integer, parameter, public :: CMOR_QUIET = 0, CMOR_EXIT_ON_MAJOR = 0, CMOR_EXIT_ON_WARNING = 2, &
    CMOR_WARNING = 20, CMOR_NORMAL = 21, CMOR_CRITICAL = 22
  integer, parameter, public :: CMOR_PRESERVE_4 = 10, CMOR_APPEND_4 = 11, CMOR_REPLACE_4 = 12, &
    CMOR_PRESERVE_3 = 13, CMOR_APPEND_3 = 14, CMOR_REPLACE_3 = 15
  ! As in CMOR, and unlike in C and Python, the plain names mean netCDF-3.
  integer, parameter, public :: CMOR_PRESERVE = CMOR_PRESERVE_3, CMOR_APPEND = CMOR_APPEND_3, &
    CMOR_REPLACE = CMOR_REPLACE_3

  ! An array with its shape, which the library checks against the axes. With the letter 0 there is no array.
  type, bind(c) :: shaped
    type(c_ptr) :: data = c_null_ptr
    integer(c_int) :: letter = 0, is_fortran = 1
    integer(c_int64_t) :: rank = 0, lengths(15) = 0
  end type

  interface cmor_setup
    module procedure setup_by_number, setup_by_word
  end interface
  interface cmor_axis
    module procedure axis_real, axis_double, axis_integer, axis_labels
  end interface
  interface cmor_grid
    module procedure grid_real, grid_double, grid_integer
  end interface
  interface cmor_zfactor
    module procedure zfactor_real, zfactor_double, zfactor_integer
  end interface
  interface cmor_variable
    module procedure variable_real, variable_double, variable_integer
  end interface
  interface cmor_write
    module procedure write_real, write_double, write_integer
  end interface

  interface
    integer(c_int) function c_setup(inpath, action, verbosity, control, logfile, folders) bind(c, name="cmor_setup")
      import
      character(kind=c_char) :: inpath(*), logfile(*)
      integer(c_int) :: action, verbosity, control, folders
    end function
    integer(c_int) function c_dataset_json(file) bind(c, name="cmor_dataset_json")
      import
      character(kind=c_char) :: file(*)
    end function
    integer(c_int) function c_load_table(file, id) bind(c, name="cmor_load_table")
      import
      character(kind=c_char) :: file(*)
      integer(c_int) :: id
    end function
    integer(c_int) function c_set_table(id) bind(c, name="cmor_set_table")
      import
      integer(c_int), value :: id
    end function
    subroutine c_handle_error(message, level) bind(c, name="cmor_handle_error")
      import
      character(kind=c_char) :: message(*)
      integer(c_int), value :: level
    end subroutine
    integer(c_int) function cmor_get_terminate_signal() bind(c, name="cmor_get_terminate_signal")
      import
    end function
    subroutine cmor_set_terminate_signal(signal) bind(c, name="cmor_set_terminate_signal")
      import
      integer(c_int), value :: signal
    end subroutine
    integer(c_int) function c_axis(id, name, units, length, values, bounds, interval) bind(c, name="mipkit_cmor_axis")
      import
      integer(c_int) :: id
      character(kind=c_char) :: name(*), units(*), interval(*)
      integer(c_int), value :: length
      type(shaped) :: values, bounds
    end function
    integer(c_int) function c_labels(id, name, units, length, labels, letter, bounds, width, interval) &
      bind(c, name="cmor_axis")
      import
      integer(c_int) :: id
      character(kind=c_char) :: name(*), units(*), labels(*)
      integer(c_int), value :: length, width
      character(kind=c_char), value :: letter
      type(c_ptr), value :: bounds, interval
    end function
    integer(c_int) function c_grid(id, rank, axes, arrays) bind(c, name="mipkit_cmor_grid")
      import
      integer(c_int) :: id, axes(*)
      integer(c_int), value :: rank
      type(shaped) :: arrays(4)
    end function
    integer(c_int) function c_mapping(grid, name, count, names, name_width, values, units, units_width) &
      bind(c, name="cmor_set_grid_mapping")
      import
      integer(c_int), value :: grid, count, name_width, units_width
      character(kind=c_char) :: name(*), names(*), units(*)
      real(c_double) :: values(*)
    end function
    integer(c_int) function c_crs(grid, name, count, names, name_width, values, units, &
      units_width, text_count, text_names, text_name_width, texts, text_lengths) bind(c, name="cmor_set_crs")
      import
      integer(c_int), value :: grid, count, name_width, units_width, text_count, text_name_width
      character(kind=c_char) :: name(*), names(*), units(*), text_names(*), texts(*)
      real(c_double) :: values(*)
      integer(c_int) :: text_lengths(*)
    end function
    integer(c_int) function c_zfactor(id, level, name, units, rank, axes, values, bounds) &
      bind(c, name="mipkit_cmor_zfactor")
      import
      integer(c_int) :: id, axes(*)
      integer(c_int), value :: level, rank
      character(kind=c_char) :: name(*), units(*)
      type(shaped) :: values, bounds
    end function
    integer(c_int) function c_variable(id, name, units, rank, axes, letter, missing, &
      tolerance, positive, original_name, history, comment) bind(c, name="cmor_variable")
      import
      integer(c_int) :: id, axes(*)
      integer(c_int), value :: rank
      character(kind=c_char) :: name(*), units(*), positive(*), original_name(*), history(*), comment(*)
      character(kind=c_char), value :: letter
      real(c_double), optional :: missing, tolerance
    end function
    integer(c_int) function cmor_set_deflate(var_id, shuffle, deflate, deflate_level) bind(c, name="cmor_set_deflate")
      import
      integer(c_int), value :: var_id, shuffle, deflate, deflate_level
    end function
    integer(c_int) function cmor_set_zstandard(var_id, zstandard_level) bind(c, name="cmor_set_zstandard")
      import
      integer(c_int), value :: var_id, zstandard_level
    end function
    integer(c_int) function cmor_set_quantize(var_id, quantize_mode, quantize_nsd) bind(c, name="cmor_set_quantize")
      import
      integer(c_int), value :: var_id, quantize_mode, quantize_nsd
    end function
    integer(c_int) function c_chunking(id, lengths) bind(c, name="mipkit_cmor_set_chunking")
      import
      integer(c_int), value :: id
      type(shaped) :: lengths
    end function
    integer(c_int) function c_write(id, arrays, suffix, steps, host) bind(c, name="mipkit_cmor_write")
      import
      integer(c_int), value :: id, steps, host
      type(shaped) :: arrays(3)
      character(kind=c_char) :: suffix(*)
    end function
    integer(c_int) function c_close_variable(id, file_name, preserve) bind(c, name="cmor_close_variable")
      import
      integer(c_int), value :: id
      character(kind=c_char) :: file_name(*)
      integer(c_int), optional :: preserve
    end function
    integer(c_int) function c_close() bind(c, name="cmor_close")
      import
    end function
    integer(c_int) function c_set_of_dataset(name, text, is_optional) bind(c, name="cmor_set_cur_dataset_attribute")
      import
      character(kind=c_char) :: name(*), text(*)
      integer(c_int), value :: is_optional
    end function
    integer(c_int) function c_get_of_dataset(name, text) bind(c, name="cmor_get_cur_dataset_attribute")
      import
      character(kind=c_char) :: name(*), text(*)
    end function
    integer(c_int) function c_dataset_has(name) bind(c, name="cmor_has_cur_dataset_attribute")
      import
      character(kind=c_char) :: name(*)
    end function
    integer(c_int) function c_set_of_variable(id, name, letter, text) bind(c, name="cmor_set_variable_attribute")
      import
      integer(c_int), value :: id
      character(kind=c_char) :: name(*), text(*)
      character(kind=c_char), value :: letter
    end function
    integer(c_int) function c_get_of_variable(id, name, text) bind(c, name="cmor_get_variable_attribute")
      import
      integer(c_int), value :: id
      character(kind=c_char) :: name(*), text(*)
    end function
    integer(c_int) function c_variable_has(id, name) bind(c, name="cmor_has_variable_attribute")
      import
      integer(c_int), value :: id
      character(kind=c_char) :: name(*)
    end function
  end interface

contains

  integer function setup_by_number(inpath, netcdf_file_action, set_verbosity, exit_control, logfile, &
                                   create_subdirectories) result(status)
    character(*), intent(in), optional :: inpath, logfile
    integer, intent(in), optional :: netcdf_file_action, set_verbosity, exit_control, create_subdirectories
    integer :: control
    control = given(exit_control, CMOR_NORMAL)
    if (control == 1) control = CMOR_NORMAL
    status = -c_setup(c_text(inpath), given(netcdf_file_action, CMOR_PRESERVE), given(set_verbosity, CMOR_NORMAL), &
                      control, c_text(logfile), given(create_subdirectories, 1))
  end function

  integer function setup_by_word(inpath, netcdf_file_action, set_verbosity, exit_control, logfile, &
                                 create_subdirectories) result(status)
    character(*), intent(in), optional :: inpath, logfile
    character(*), intent(in) :: netcdf_file_action
    integer, intent(in), optional :: set_verbosity, exit_control, create_subdirectories
    character(10), parameter :: words(9) = [character(10) :: "preserve_4", "append_4", "replace_4", &
      "preserve_3", "append_3", "replace_3", "preserve", "append", "replace"]
    integer, parameter :: actions(9) = [CMOR_PRESERVE_4, CMOR_APPEND_4, CMOR_REPLACE_4, &
      CMOR_PRESERVE_3, CMOR_APPEND_3, CMOR_REPLACE_3, CMOR_PRESERVE, CMOR_APPEND, CMOR_REPLACE]
    status = setup_by_number(inpath, sum(actions, mask=words == lower_case(adjustl(netcdf_file_action))), &
                             set_verbosity, exit_control, logfile, create_subdirectories)
  end function

  integer function cmor_dataset_json(json_file) result(status)
    character(*), intent(in) :: json_file
    status = -c_dataset_json(c_text(json_file))
  end function

  integer function cmor_load_table(table) result(id)
    character(*), intent(in) :: table
    if (c_load_table(c_text(table), id) /= 0) id = -1
  end function

  subroutine cmor_set_table(table_id)
    integer, intent(in) :: table_id
    integer :: status
    status = c_set_table(table_id)
  end subroutine

  subroutine cmor_handle_error(message, level)
    character(*), intent(in) :: message
    integer, intent(in) :: level
    call c_handle_error(c_text(message), level)
  end subroutine

  ! The shape of cell_bounds makes cell_bounds_ndim needless.
  integer function axis_real(table, table_entry, units, length, coord_vals, cell_bounds, cell_bounds_ndim, &
                           interval) result(id)
    character(*), intent(in), optional :: table, interval
    character(*), intent(in) :: table_entry, units
    integer, intent(in), optional :: length, cell_bounds_ndim
    real(c_float), intent(in), contiguous, target :: coord_vals(:)
    real(c_float), intent(in), contiguous, target, optional :: cell_bounds(..)
    id = define_axis(table, table_entry, units, length, array("f", coord_vals), array("f", cell_bounds), interval)
  end function

  integer function axis_double(table, table_entry, units, length, coord_vals, cell_bounds, cell_bounds_ndim, &
                           interval) result(id)
    character(*), intent(in), optional :: table, interval
    character(*), intent(in) :: table_entry, units
    integer, intent(in), optional :: length, cell_bounds_ndim
    real(c_double), intent(in), contiguous, target, optional :: coord_vals(:)
    real(c_double), intent(in), contiguous, target, optional :: cell_bounds(..)
    id = define_axis(table, table_entry, units, length, array("d", coord_vals), array("d", cell_bounds), interval)
  end function

  integer function axis_integer(table, table_entry, units, length, coord_vals, cell_bounds, cell_bounds_ndim, &
                           interval) result(id)
    character(*), intent(in), optional :: table, interval
    character(*), intent(in) :: table_entry, units
    integer, intent(in), optional :: length, cell_bounds_ndim
    integer(c_int), intent(in), contiguous, target :: coord_vals(:)
    integer(c_int), intent(in), contiguous, target, optional :: cell_bounds(..)
    id = define_axis(table, table_entry, units, length, array("i", coord_vals), array("i", cell_bounds), interval)
  end function

  integer function axis_labels(table, table_entry, units, length, coord_vals, interval) result(id)
    character(*), intent(in), optional :: table, interval
    character(*), intent(in) :: table_entry, units, coord_vals(:)
    integer, intent(in), optional :: length
    id = -1
    if (.not. has_loaded(table)) return
    if (given(length, 0) > size(coord_vals)) then
      call cmor_handle_error("length is more than the labels of "//table_entry//". Correct it.", CMOR_CRITICAL)
    else if (c_labels(id, c_text(table_entry), c_text(units), given(length, size(coord_vals)), c_rows(coord_vals), &
                      "c", c_null_ptr, len(coord_vals) + 1, c_null_ptr) /= 0) then
      id = -1
    end if
  end function

  integer function define_axis(table, table_entry, units, length, values, bounds, interval) result(id)
    character(*), intent(in), optional :: table, interval
    character(*), intent(in) :: table_entry, units
    integer, intent(in), optional :: length
    type(shaped), intent(in) :: values, bounds
    id = -1
    if (.not. has_loaded(table)) return
    if (c_axis(id, c_text(table_entry), c_text(units), given(length, -1), values, bounds, c_text(interval)) /= 0) &
      id = -1
  end function

  ! The shape of the vertices makes nvertices needless.
  integer function grid_real(axis_ids, latitude, longitude, latitude_vertices, longitude_vertices, nvertices) &
    result(id)
    integer, intent(in) :: axis_ids(:)
    real(c_float), intent(in), contiguous, target :: latitude(..), longitude(..)
    real(c_float), intent(in), contiguous, target, optional :: latitude_vertices(..), longitude_vertices(..)
    integer, intent(in), optional :: nvertices
    if (c_grid(id, size(axis_ids), reversed(axis_ids), [array("f", latitude), array("f", longitude), &
               array("f", latitude_vertices), array("f", longitude_vertices)]) /= 0) id = -1
  end function

  integer function grid_double(axis_ids, latitude, longitude, latitude_vertices, longitude_vertices, nvertices) &
    result(id)
    integer, intent(in) :: axis_ids(:)
    real(c_double), intent(in), contiguous, target, optional :: latitude(..), longitude(..)
    real(c_double), intent(in), contiguous, target, optional :: latitude_vertices(..), longitude_vertices(..)
    integer, intent(in), optional :: nvertices
    if (c_grid(id, size(axis_ids), reversed(axis_ids), [array("d", latitude), array("d", longitude), &
               array("d", latitude_vertices), array("d", longitude_vertices)]) /= 0) id = -1
  end function

  integer function grid_integer(axis_ids, latitude, longitude, latitude_vertices, longitude_vertices, nvertices) &
    result(id)
    integer, intent(in) :: axis_ids(:)
    integer(c_int), intent(in), contiguous, target :: latitude(..), longitude(..)
    integer(c_int), intent(in), contiguous, target, optional :: latitude_vertices(..), longitude_vertices(..)
    integer, intent(in), optional :: nvertices
    if (c_grid(id, size(axis_ids), reversed(axis_ids), [array("i", latitude), array("i", longitude), &
               array("i", latitude_vertices), array("i", longitude_vertices)]) /= 0) id = -1
  end function

  integer function cmor_set_grid_mapping(grid_id, mapping_name, parameter_names, parameter_values, parameter_units) &
    result(status)
    integer, intent(in) :: grid_id
    character(*), intent(in) :: mapping_name, parameter_names(:), parameter_units(:)
    real(c_double), intent(in) :: parameter_values(:)
    status = 1
    if (.not. are_described(size(parameter_values), [size(parameter_names), size(parameter_units)])) return
    status = c_mapping(grid_id, c_text(mapping_name), size(parameter_values), c_rows(parameter_names), &
                       len(parameter_names) + 1, parameter_values, c_rows(parameter_units), len(parameter_units) + 1)
  end function

  integer function cmor_set_crs(grid_id, mapping_name, parameter_names, parameter_values, parameter_units, &
                                text_parameter_names, text_parameter_values) result(status)
    integer, intent(in) :: grid_id
    character(*), intent(in) :: mapping_name, parameter_names(:), parameter_units(:)
    character(*), intent(in) :: text_parameter_names(:), text_parameter_values(:)
    real(c_double), intent(in) :: parameter_values(:)
    status = 1
    if (.not. are_described(size(parameter_values), [size(parameter_names), size(parameter_units)])) return
    if (.not. are_described(size(text_parameter_values), [size(text_parameter_names)])) return
    status = c_crs(grid_id, c_text(mapping_name), size(parameter_values), c_rows(parameter_names), &
                   len(parameter_names) + 1, parameter_values, c_rows(parameter_units), len(parameter_units) + 1, &
                   size(text_parameter_values), c_rows(text_parameter_names), len(text_parameter_names) + 1, &
                   c_rows(text_parameter_values), &
                   spread(len(text_parameter_values) + 1, 1, size(text_parameter_values)))
  end function

  integer function zfactor_real(zaxis_id, zfactor_name, axis_ids, units, zfactor_values, zfactor_bounds) result(id)
    integer, intent(in) :: zaxis_id
    character(*), intent(in) :: zfactor_name
    integer, intent(in), optional :: axis_ids(:)
    character(*), intent(in), optional :: units
    real(c_float), intent(in), contiguous, target :: zfactor_values(..)
    real(c_float), intent(in), contiguous, target, optional :: zfactor_bounds(..)
    if (c_zfactor(id, zaxis_id, c_text(zfactor_name), c_text(units), size(reversed(axis_ids)), reversed(axis_ids), &
                  array("f", zfactor_values), array("f", zfactor_bounds)) /= 0) id = -1
  end function

  integer function zfactor_double(zaxis_id, zfactor_name, axis_ids, units, zfactor_values, zfactor_bounds) result(id)
    integer, intent(in) :: zaxis_id
    character(*), intent(in) :: zfactor_name
    integer, intent(in), optional :: axis_ids(:)
    character(*), intent(in), optional :: units
    real(c_double), intent(in), contiguous, target, optional :: zfactor_values(..)
    real(c_double), intent(in), contiguous, target, optional :: zfactor_bounds(..)
    if (c_zfactor(id, zaxis_id, c_text(zfactor_name), c_text(units), size(reversed(axis_ids)), reversed(axis_ids), &
                  array("d", zfactor_values), array("d", zfactor_bounds)) /= 0) id = -1
  end function

  integer function zfactor_integer(zaxis_id, zfactor_name, axis_ids, units, zfactor_values, zfactor_bounds) result(id)
    integer, intent(in) :: zaxis_id
    character(*), intent(in) :: zfactor_name
    integer, intent(in), optional :: axis_ids(:)
    character(*), intent(in), optional :: units
    integer(c_int), intent(in), contiguous, target :: zfactor_values(..)
    integer(c_int), intent(in), contiguous, target, optional :: zfactor_bounds(..)
    if (c_zfactor(id, zaxis_id, c_text(zfactor_name), c_text(units), size(reversed(axis_ids)), reversed(axis_ids), &
                  array("i", zfactor_values), array("i", zfactor_bounds)) /= 0) id = -1
  end function

  integer function variable_real(table, table_entry, units, axis_ids, missing_value, tolerance, positive, &
                               original_name, history, comment) result(id)
    character(*), intent(in), optional :: table, positive, original_name, history, comment
    character(*), intent(in) :: table_entry, units
    integer, intent(in) :: axis_ids(:)
    real(c_float), intent(in), optional :: missing_value
    real(c_double), intent(in), optional :: tolerance
    real(c_double), allocatable :: missing
    if (present(missing_value)) missing = missing_value
    id = define_variable(table, table_entry, units, axis_ids, missing, tolerance, positive, original_name, &
                         history, comment)
  end function

  integer function variable_double(table, table_entry, units, axis_ids, missing_value, tolerance, positive, &
                               original_name, history, comment) result(id)
    character(*), intent(in), optional :: table, positive, original_name, history, comment
    character(*), intent(in) :: table_entry, units
    integer, intent(in) :: axis_ids(:)
    real(c_double), intent(in) :: missing_value
    real(c_double), intent(in), optional :: tolerance
    id = define_variable(table, table_entry, units, axis_ids, missing_value, tolerance, positive, &
                         original_name, history, comment)
  end function

  integer function variable_integer(table, table_entry, units, axis_ids, missing_value, tolerance, positive, &
                               original_name, history, comment) result(id)
    character(*), intent(in), optional :: table, positive, original_name, history, comment
    character(*), intent(in) :: table_entry, units
    integer, intent(in) :: axis_ids(:)
    integer(c_int), intent(in) :: missing_value
    real(c_double), intent(in), optional :: tolerance
    id = define_variable(table, table_entry, units, axis_ids, real(missing_value, c_double), tolerance, &
                         positive, original_name, history, comment)
  end function

  integer function define_variable(table, table_entry, units, axis_ids, missing, tolerance, positive, original_name, &
                                   history, comment) result(id)
    character(*), intent(in), optional :: table, positive, original_name, history, comment
    character(*), intent(in) :: table_entry, units
    integer, intent(in) :: axis_ids(:)
    real(c_double), intent(in), optional :: missing, tolerance
    id = -1
    if (.not. has_loaded(table)) return
    if (c_variable(id, c_text(table_entry), c_text(units), size(axis_ids), reversed(axis_ids), "d", missing, &
                   tolerance, c_text(positive), c_text(original_name), c_text(history), c_text(comment)) /= 0) id = -1
  end function

  integer function cmor_set_chunking(var_id, chunking_dims) result(status)
    integer, intent(in) :: var_id
    integer(c_int), intent(in), contiguous, target :: chunking_dims(:)
    status = c_chunking(var_id, array("i", chunking_dims))
  end function

  integer function write_real(var_id, data, file_suffix, ntimes_passed, time_vals, time_bnds, store_with) &
    result(status)
    integer, intent(in) :: var_id
    real(c_float), intent(in), contiguous, target :: data(..)
    character(*), intent(in), optional :: file_suffix
    integer, intent(in), optional :: ntimes_passed, store_with
    real(c_double), intent(in), contiguous, target, optional :: time_vals(:), time_bnds(:, :)
    status = c_write(var_id, [array("f", data), array("d", time_vals), array("d", time_bnds)], c_text(file_suffix), &
                     given(ntimes_passed, 0), given(store_with, -1))
  end function

  integer function write_double(var_id, data, file_suffix, ntimes_passed, time_vals, time_bnds, store_with) &
    result(status)
    integer, intent(in) :: var_id
    real(c_double), intent(in), contiguous, target :: data(..)
    character(*), intent(in), optional :: file_suffix
    integer, intent(in), optional :: ntimes_passed, store_with
    real(c_double), intent(in), contiguous, target, optional :: time_vals(:), time_bnds(:, :)
    status = c_write(var_id, [array("d", data), array("d", time_vals), array("d", time_bnds)], c_text(file_suffix), &
                     given(ntimes_passed, 0), given(store_with, -1))
  end function

  integer function write_integer(var_id, data, file_suffix, ntimes_passed, time_vals, time_bnds, store_with) &
    result(status)
    integer, intent(in) :: var_id
    integer(c_int), intent(in), contiguous, target :: data(..)
    character(*), intent(in), optional :: file_suffix
    integer, intent(in), optional :: ntimes_passed, store_with
    real(c_double), intent(in), contiguous, target, optional :: time_vals(:), time_bnds(:, :)
    status = c_write(var_id, [array("i", data), array("d", time_vals), array("d", time_bnds)], c_text(file_suffix), &
                     given(ntimes_passed, 0), given(store_with, -1))
  end function

  integer function cmor_close(var_id, file_name, preserve) result(status)
    integer, intent(in), optional :: var_id, preserve
    character(*), intent(out), optional :: file_name
    character(CMOR_MAX_STRING) :: path
    integer, allocatable :: kept
    path = c_null_char
    if (present(preserve)) kept = preserve
    if (present(var_id)) then
      status = c_close_variable(var_id, path, kept)
    else
      status = c_close()
    end if
    if (present(file_name)) file_name = from_c(path)
  end function

  integer function cmor_set_cur_dataset_attribute(name, value, optional) result(status)
    character(*), intent(in) :: name, value
    integer, intent(in), optional :: optional
    status = c_set_of_dataset(c_text(name), c_text(value), given(optional, 1))
  end function

  integer function cmor_get_cur_dataset_attribute(name, value) result(status)
    character(*), intent(in) :: name
    character(*), intent(out) :: value
    character(CMOR_MAX_STRING) :: text
    text = c_null_char
    status = c_get_of_dataset(c_text(name), text)
    value = from_c(text)
  end function

  integer function cmor_has_cur_dataset_attribute(value) result(status)
    character(*), intent(in) :: value
    status = c_dataset_has(c_text(value))
  end function

  integer function cmor_set_variable_attribute(var_id, name, value) result(status)
    integer, intent(in) :: var_id
    character(*), intent(in) :: name, value
    status = c_set_of_variable(var_id, c_text(name), "c", c_text(value))
  end function

  integer function cmor_get_variable_attribute(var_id, name, value) result(status)
    integer, intent(in) :: var_id
    character(*), intent(in) :: name
    character(*), intent(out) :: value
    character(CMOR_MAX_STRING) :: text
    text = repeat(c_null_char, len(text))
    status = c_get_of_variable(var_id, c_text(name), text)
    value = from_c(text)
  end function

  integer function cmor_has_variable_attribute(var_id, value) result(status)
    integer, intent(in) :: var_id
    character(*), intent(in) :: value
    status = c_variable_has(var_id, c_text(value))
  end function

  ! The values must be contiguous, and stay where they are while the result is in use.
  type(shaped) function array(letter, values)
    character, intent(in) :: letter
    type(*), intent(in), target, optional :: values(..)
    array = shaped()
    if (.not. present(values)) return
    array%data = c_loc(values)
    array%letter = iachar(letter)
    array%rank = rank(values)
    array%lengths(:rank(values)) = shape(values, c_int64_t)
  end function

  logical function has_loaded(table)
    character(*), intent(in), optional :: table
    has_loaded = .true.
    if (present(table)) has_loaded = cmor_load_table(table) >= 0
  end function

  logical function are_described(count, lengths)
    integer, intent(in) :: count, lengths(:)
    are_described = all(lengths >= count)
    if (are_described) return
    call cmor_handle_error("A grid mapping has more values than names or units. Give one of each.", CMOR_CRITICAL)
  end function

  pure integer function given(number, usual)
    integer, intent(in), optional :: number
    integer, intent(in) :: usual
    given = usual
    if (present(number)) given = number
  end function

  pure function reversed(ids)
    integer, intent(in), optional :: ids(:)
    integer(c_int), allocatable :: reversed(:)
    if (present(ids)) then
      reversed = ids(size(ids):1:-1)
    else
      allocate (reversed(0))
    end if
  end function

  pure function c_text(text)
    character(*), intent(in), optional :: text
    character(:), allocatable :: c_text
    c_text = c_null_char
    if (present(text)) c_text = trim(text)//c_null_char
  end function

  ! Each text in a row one letter longer than it, filled with zeros.
  pure function c_rows(texts)
    character(*), intent(in) :: texts(:)
    character(size(texts)*(len(texts) + 1)) :: c_rows
    integer :: row, first
    c_rows = repeat(c_null_char, len(c_rows))
    do row = 1, size(texts)
      first = (row - 1)*(len(texts) + 1)
      c_rows(first + 1:first + len_trim(texts(row))) = texts(row)
    end do
  end function

  pure function from_c(text)
    character(*), intent(in) :: text
    character(:), allocatable :: from_c
    from_c = text(:index(text, c_null_char) - 1)
  end function

  pure function lower_case(text)
    character(*), intent(in) :: text
    character(len(text)) :: lower_case
    integer :: at
    lower_case = text
    do at = 1, len(text)
      if (text(at:at) >= "A" .and. text(at:at) <= "Z") lower_case(at:at) = achar(iachar(text(at:at)) + 32)
    end do
  end function
end module
