% Draws plane.h5, a Lyapunov plane over h and beta. Both programs reverse HDF5's dimensions.
if exist('OCTAVE_VERSION', 'builtin')
  plane = load('-hdf5', 'plane.h5');
else
  for name = {'h', 'beta', 'lyapunov'}
    plane.(name{1}) = h5read('plane.h5', ['/' name{1}]);
  end
end
imagesc(plane.h, plane.beta, plane.lyapunov.'); axis xy; colorbar
xlabel('h'); ylabel('\beta');
print('-dpng', 'plane.png');
