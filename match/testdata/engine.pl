# Reads lines of ["regexp", "uri", ...], and writes for each a line with the groups of each URI, or null.
use strict;
use JSON::PP;

while (my $line = <STDIN>) {
    my ($source, @uris) = @{ decode_json($line) };
    my $re = qr/$source/;
    print encode_json([ map { $_ =~ $re ? { map { $_ => "$+{$_}" } keys %+ } : undef } @uris ]), "\n";
}
