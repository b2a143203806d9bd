! Sends a wave along a cable, and compares its speed with its map of activation times.
!
!   gfortran cable.f90 -L PATH/TO/LIBRARY -lfibrowave_c -o cable
program cable
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    integer(c_int) function fibrowave_create(file, settings, threads, made) bind(c)
      import
      character(kind=c_char), intent(in) :: file(*), settings(*)
      integer(c_int), value :: threads
      type(c_ptr), intent(out) :: made
    end function
    integer(c_int) function fibrowave_run(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end function
    integer(c_int) function fibrowave_biomarker(simulation, column, beat, result) bind(c)
      import
      type(c_ptr), value :: simulation
      character(kind=c_char), intent(in) :: column(*)
      integer(c_size_t), value :: beat
      real(c_double), intent(out) :: result
    end function
    integer(c_int) function fibrowave_map(simulation, name, count, values) bind(c)
      import
      type(c_ptr), value :: simulation
      character(kind=c_char), intent(in) :: name(*)
      integer(c_size_t), value :: count
      real(c_double), intent(out) :: values(*)
    end function
    subroutine fibrowave_destroy(simulation) bind(c)
      import
      type(c_ptr), value :: simulation
    end subroutine
    type(c_ptr) function fibrowave_error() bind(c)
      import
    end function
    integer(c_int) function puts(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

  character(*), parameter :: settings = 'tissue.length_mm=10 tissue.width_mm=0 time.until=outcome'
  type(c_ptr) :: tissue
  real(c_double) :: speed, activation(0:100), from_map

  call check(fibrowave_create(c_null_char, settings // c_null_char, 1_c_int, tissue))
  call check(fibrowave_run(tissue))
  call check(fibrowave_biomarker(tissue, 'cv_mm_per_ms' // c_null_char, 0_c_size_t, speed))
  call check(fibrowave_map(tissue, 'activation_ms' // c_null_char, 101_c_size_t, activation))
  call fibrowave_destroy(tissue)

  from_map = 2 / (activation(70) - activation(50))
  print '(a, f6.4, a, f6.4)', 'the speed is ', speed, ' mm/ms, and from 5 to 7 mm it is ', from_map
  if (.not. abs(from_map / speed - 1) < 0.01) error stop 1

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status == 0) return
    if (puts(fibrowave_error()) >= 0) error stop 2
    error stop 3
  end subroutine

end program
