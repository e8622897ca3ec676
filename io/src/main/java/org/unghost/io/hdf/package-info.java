/** Readers of what is stored in HDF5: ISMRMRD, MATLAB 7.3 and plain datasets. */
package org.unghost.io.hdf;
