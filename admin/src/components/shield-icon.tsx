import type { ReactNode, SVGProps } from 'react';
import { useTheme } from 'styled-components';

/** Like Strapi's own icons, it takes the name of a theme colour as `fill`. */
export function ShieldIcon({ fill = 'currentColor', ...props }: SVGProps<SVGSVGElement>): ReactNode {
  const colors: Partial<Record<string, string>> = { ...useTheme().colors };
  return (
    <svg viewBox="0 0 32 32" width={16} height={16} fill={colors[fill] ?? fill} {...props}>
      <path fillRule="evenodd" d="M16 2 4 6v9c0 7 5 12.5 12 15 7-2.5 12-8 12-15V6zm5.5 8.5 2 2-9 9L9 16l2-2 3.5 3.5z" />
    </svg>
  );
}
