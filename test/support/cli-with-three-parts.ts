// The command line with the test-only format added.
import { registerTrio } from './three-part-format';

registerTrio();
void import('../../src/cli/main');
