! Writes a file for each kind of axis and grid, under CMOR or MipKit: kinds USER_INPUT TABLES
program kinds
  use cmor_users_functions
  implicit none
  character(*), parameter :: days = "days since 2000-01-01"
  character(1024) :: user_input, tables

  call get_command_argument(1, user_input)
  call get_command_argument(2, tables)
  call must(cmor_setup(trim(tables), CMOR_REPLACE_4, exit_control=CMOR_EXIT_ON_MAJOR, create_subdirectories=0))
  if (cmor_dataset_json(trim(user_input)) /= 0) error stop 1
  call regular_grids()
  call model_levels()
  call ocean()
  call projection()
  call times()
  call must(cmor_close())

contains

  subroutine must(status)
    integer, intent(in) :: status
    if (status /= 0) error stop 1
  end subroutine

  subroutine use_table(name)
    character(*), intent(in) :: name
    if (cmor_load_table("CMIP6_"//name//".json") < 0) error stop 1
  end subroutine

  function ramp(first, count)
    integer, intent(in) :: first, count
    real :: ramp(count)
    integer :: at
    ramp = [(first + 0.125*at, at=0, count - 1)]
  end function

  integer function cells(entry, units, values, edges)
    character(*), intent(in) :: entry, units
    double precision, intent(in) :: values(:), edges(:)
    cells = cmor_axis(table_entry=entry, units=units, length=size(values), coord_vals=values, cell_bounds=edges)
  end function

  integer function points(entry, units, values)
    character(*), intent(in) :: entry, units
    integer, intent(in) :: values(:)
    points = cmor_axis(table_entry=entry, units=units, length=size(values), coord_vals=dble(values))
  end function

  integer function months()
    months = cells("time", days, [15d0, 45d0], [0d0, 30d0, 60d0])
  end function

  integer function lat()
    lat = cells("latitude", "degrees_north", [60d0, 0d0, -60d0], [90d0, 30d0, -30d0, -90d0])
  end function

  integer function lon()
    lon = cells("longitude", "degrees_east", [-135d0, -45d0, 45d0, 135d0], [-180d0, -90d0, 0d0, 90d0, 180d0])
  end function

  integer function define(entry, units, axes)
    character(*), intent(in) :: entry, units
    integer, intent(in) :: axes(:)
    define = cmor_variable(table_entry=entry, units=units, axis_ids=axes, missing_value=10.25)
  end function

  integer function grid(y_entry, x_entry, units, spacing)
    character(*), intent(in) :: y_entry, x_entry, units
    integer, intent(in) :: spacing
    double precision :: north(4, 3), east(4, 3), north_corners(4, 4, 3), east_corners(4, 4, 3)
    integer :: i, j
    do j = 1, 3
      do i = 1, 4
        north(i, j) = 10*j + i - 1
        east(i, j) = 10*i + j + 9
        north_corners(:, i, j) = north(i, j) + [-5.5, -4.5, 5.5, 4.5]
        east_corners(:, i, j) = east(i, j) + [-5.5, 4.5, 5.5, -4.5]
      end do
    end do
    call use_table("grids")
    i = points(x_entry, units, spacing*[0, 1, 2, 3])
    j = points(y_entry, units, spacing*[0, 1, 2])
    grid = cmor_grid([i, j], north, east, north_corners, east_corners)
  end function

  subroutine regular_grids()
    integer :: levels, flux
    call use_table("Amon")
    call must(cmor_write(define("tas", "degC", [lon(), lat(), months()]), reshape(ramp(10, 24), [4, 3, 2])))
    levels = points("plev19", "hPa", [1, 5, 10, 20, 30, 50, 70, 100, 150, 200, 250, 300, 400, 500, 600, 700, 850, &
                                      925, 1000])
    call must(cmor_write(define("ta", "K", [lon(), lat(), levels, months()]), reshape(ramp(220, 456), [4, 3, 19, 2])))
    flux = cmor_variable(table_entry="hfls", units="W m-2", axis_ids=[lat(), lon(), months()], missing_value=1d20, &
                         positive="down")
    call must(cmor_write(flux, reshape(dble(ramp(-90, 24)), [3, 4, 2]), ntimes_passed=2))
    call use_table("fx")
    call must(cmor_write(define("orog", "km", [lon(), lat()]), reshape(ramp(0, 12), [4, 3])))
  end subroutine

  subroutine model_levels()
    integer :: time, x, y, level, term, pressure, cloud, step
    double precision :: middle(1), bounds(2, 1)
    call use_table("Amon")
    time = cmor_axis(table_entry="time", units=days, length=2)
    x = lon()
    y = lat()
    level = cells("standard_hybrid_sigma", "1", [0.9d0, 0.5d0], [1d0, 0.7d0, 0.3d0])
    term = cmor_zfactor(level, "p0", units="Pa", zfactor_values=1d5)
    term = cmor_zfactor(level, "a", axis_ids=[level], zfactor_values=[0.1d0, 0.3d0], zfactor_bounds=[0d0, 0.2d0, 0.3d0])
    term = cmor_zfactor(level, "b", axis_ids=[level], zfactor_values=[0.8d0, 0.2d0], zfactor_bounds=[1d0, 0.5d0, 0d0])
    pressure = cmor_zfactor(level, "ps", axis_ids=[x, y, time], units="hPa")
    cloud = define("cl", "%", [x, y, level, time])
    do step = 0, 1
      middle = 15 + 30*step
      bounds(:, 1) = middle(1) + [-15, 15]
      call must(cmor_write(cloud, reshape(ramp(20*step, 24), [4, 3, 2]), ntimes_passed=1, time_vals=middle, &
                           time_bnds=bounds))
      call must(cmor_write(pressure, reshape(ramp(990 + step, 12), [4, 3]), ntimes_passed=1, time_vals=middle, &
                           time_bnds=bounds, store_with=cloud))
    end do
  end subroutine

  subroutine ocean()
    character(21), parameter :: names(3) = [character(21) :: "atlantic_arctic_ocean", "indian_pacific_ocean", &
                                            "global_ocean"]
    integer :: curved, mesh, depth, basins
    curved = grid("j_index", "i_index", "1", 1)
    mesh = cmor_grid([points("i_index", "1", [0, 1, 2])], [0d0, 10d0, 20d0], [30d0, 50d0, 70d0], &
                     reshape(dble([-3, -3, 6, 7, 7, 16, 17, 17, 26]), [3, 3]), &
                     reshape(dble([25, 35, 30, 45, 55, 50, 65, 75, 70]), [3, 3]))
    call use_table("Omon")
    depth = cells("depth_coord", "m", [5d0, 20d0], [0d0, 10d0, 30d0])
    call must(cmor_write(define("thetao", "K", [curved, depth, months()]), reshape(ramp(280, 48), [4, 3, 2, 2])))
    call must(cmor_write(define("tos", "degC", [mesh, months()]), reshape(ramp(20, 6), [3, 2])))
    basins = cmor_axis(table_entry="basin", units="", length=3, coord_vals=names)
    call must(cmor_write(define("hfbasin", "W", [lat(), basins, months()]), reshape(ramp(1000, 18), [3, 3, 2])))
  end subroutine

  subroutine projection()
    character(32), parameter :: names(3) = [character(32) :: "grid_north_pole_latitude", &
                                            "grid_north_pole_longitude", "north_pole_grid_longitude"]
    character(32), parameter :: units(3) = [character(32) :: "degrees_north", "degrees_east", "degrees_east"]
    integer :: rotated
    rotated = grid("grid_latitude", "grid_longitude", "degrees", 10)
    call must(cmor_set_grid_mapping(rotated, "rotated_latitude_longitude", names, [80d0, -160d0, 0d0], units))
    call use_table("Amon")
    call must(cmor_write(define("ts", "K", [rotated, months()]), reshape(ramp(280, 24), [4, 3, 2])))
  end subroutine

  subroutine times()
    integer :: time, month, places
    call use_table("3hr")
    time = points("time1", "hours since 2000-01-01", [3, 6])
    call must(cmor_write(define("tas", "K", [lon(), lat(), time]), reshape(ramp(280, 24), [4, 3, 2])))

    call use_table("Oclim")
    time = cmor_axis(table_entry="time2", units=days, length=12, coord_vals=[(30d0*month + 1815, month=0, 11)], &
                     cell_bounds=reshape([(30d0*month, 30d0*month + 3630, month=0, 11)], [2, 12]))
    call must(cmor_write(define("difmxybo2d", "m4 s-1", [lon(), lat(), time]), reshape(ramp(20, 144), [4, 3, 12])))

    call use_table("CFsubhr")
    time = points("time1", "minutes since 2000-01-01", [30, 60])
    places = points("site", "1", [1, 2, 3])
    call use_table("grids")
    places = cmor_grid([places], [10d0, -20d0, 50d0], [30d0, 200d0, 100d0])
    call use_table("CFsubhr")
    call must(cmor_write(define("ps", "Pa", [places, time]), reshape(ramp(100000, 6), [3, 2])))
  end subroutine
end program
